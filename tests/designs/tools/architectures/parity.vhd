entity lane_parity_enc is
  port (data : in bit_vector(7 downto 0); code : out bit_vector(8 downto 0));
end;

architecture rtl of lane_parity_enc is
begin
  code <= (xor data) & data;
end;

entity lane_parity_dec is
  port (code : in bit_vector(8 downto 0); data : out bit_vector(7 downto 0); err : out bit);
end;
