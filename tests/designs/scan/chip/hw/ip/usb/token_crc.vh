function [4:0] usb_crc5;
  input [10:0] token;
  input [4:0] crc;
  integer i;
  begin
    usb_crc5 = crc;
    for (i = 0; i < 11; i = i + 1) usb_crc5 = usb_crc5 >> 1 ^ (usb_crc5[0] ^ token[i] ? 5'h14 : 5'h0);
  end
endfunction
