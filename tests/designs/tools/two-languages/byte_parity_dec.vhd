library ieee;
use ieee.std_logic_1164.all;

entity byte_parity_dec is
  generic (LOWEST : natural := 0);
  port (code : in std_logic_vector(8 downto 0); data : out std_logic_vector(7 downto 0); err : out std_logic);
end;

architecture rtl of byte_parity_dec is
begin
  data <= code(7 downto 0);
  err <= xor code(8 downto LOWEST);
end;
