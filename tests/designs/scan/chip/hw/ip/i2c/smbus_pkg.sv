package smbus_pkg;
  typedef logic [7:0] byte_t;
  function automatic byte_t pec_crc(byte_t crc, data);
    pec_crc = crc ^ data;
    for (int i = 0; i < 8; i++) pec_crc = pec_crc << 1 ^ (pec_crc[7] ? 8'h07 : 8'h00);
  endfunction
endpackage
