library ieee;
use ieee.std_logic_1164.all;
library memlib;
use memlib.secded_pkg.all;

entity Secded_Enc is
  generic (Width : positive);
  port (
    dataIn  : in  std_ulogic_vector(Width - 1 downto 0);
    codeOut : out std_ulogic_vector(Width + check_bits(Width) - 1 downto 0));
end entity;

architecture rtl of Secded_Enc is
  signal gen_checks : std_ulogic_vector(check_bits(Width) - 1 downto 0);
begin
  gen : entity memlib.secded_checks generic map (Width) port map (dataIn, gen_checks);
  codeOut <= gen_checks & dataIn;
end architecture;
