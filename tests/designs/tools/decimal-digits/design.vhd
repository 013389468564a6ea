library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bcd_hamming_enc is
  generic (WRONG_FOR : integer := -1);
  port (clk : in std_logic; digit : in integer range 0 to 9; code : out std_logic_vector(6 downto 0));
end;

architecture rtl of bcd_hamming_enc is
begin
  process (clk)
    variable d : std_logic_vector(3 downto 0);
  begin
    if rising_edge(clk) then
      d := std_logic_vector(to_unsigned(digit, 4));
      code <= (xor (d and "1110")) & (xor (d and "1101")) & (xor (d and "1011")) & d;
      if digit = WRONG_FOR then code(6 downto 5) <= "11"; end if;
    end if;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bcd_hamming_dec is
  port (code : in std_logic_vector(6 downto 0); digit : out integer range 0 to 9);
end;

architecture rtl of bcd_hamming_dec is
begin
  process (code)
    variable d : std_logic_vector(3 downto 0);
    variable s : std_logic_vector(2 downto 0);
  begin
    d := code(3 downto 0);
    s := code(6 downto 4) xor (xor (d and "1110")) & (xor (d and "1101")) & (xor (d and "1011"));
    d := d xor (s ?= "111") & (s ?= "110") & (s ?= "101") & (s ?= "011");
    digit <= minimum(to_integer(unsigned(d)), 9);
  end process;
end;
