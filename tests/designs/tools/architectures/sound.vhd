architecture sound of lane_parity_dec is
begin
  data <= code(7 downto 0);
  err <= xor code(8 downto 0);
end;
