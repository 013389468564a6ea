library ieee;
use ieee.std_logic_1164.all;
library memlib;
use memlib.secded_pkg.all;

entity secded_checks is
  generic (Width : positive);
  port (
    data   : in  std_ulogic_vector(Width - 1 downto 0);
    checks : out std_ulogic_vector(check_bits(Width) - 1 downto 0));
end entity;

architecture rtl of secded_checks is
begin
  rows : for row in checks'range generate
    function mask return std_ulogic_vector is
      variable bits : std_ulogic_vector(data'range);
      variable one  : std_ulogic_vector(checks'range);
    begin
      for i in bits'range loop
        one     := column(i, checks'length);
        bits(i) := one(row);
      end loop;
      return bits;
    end function;
    constant Taps : std_ulogic_vector(data'range) := mask;
  begin
    checks(row) <= xor (data and Taps);
  end generate;
end architecture;
