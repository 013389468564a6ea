-- Each FAULT silences the flag for one rare word, through a construct that some GHDL synthesizes wrongly.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity wide_parity_enc is
  port (data : in std_logic_vector(39 downto 0); parity : out std_logic);
end;

architecture rtl of wide_parity_enc is
begin
  parity <= xor data;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity wide_parity_dec is
  generic (FAULT : natural := 0);
  port (data : in std_logic_vector(39 downto 0); parity : in std_logic;
        data_out : out std_logic_vector(39 downto 0); err : out std_logic);
end;

architecture rtl of wide_parity_dec is
  function first_bit(v : std_logic_vector) return std_logic is begin return v(v'low); end;
  signal low : signed(3 downto 0);
  signal quiet : boolean;
begin
  low <= signed(data(3 downto 0));
  process (all)
    variable key : std_logic_vector(3 downto 0);
  begin
    key := "1000";
    if data(0) = '1' then key(3) := data(1); end if;
    case FAULT is
      when 1 => quiet <= unsigned(low) < 16;
      when 2 => quiet <= low = 3 and 5 - low = 2;
      when 3 => quiet <= low = 2 and resize(low, 2) = 0;
      when 4 => quiet <= low = 5 and rotate_left(unsigned'("0001"), to_integer(unsigned(low))) = "0010";
      when 5 => quiet <= low = 0 and key(3) = '1';
      when 6 => quiet <= low = 1 and first_bit(not data(3 downto 0)) = '1';
      when 7 => quiet <= low = -1 and resize(low, 40) = -1;
      when others => quiet <= abs low < 0 and minimum(to_integer(low), 3) > maximum(to_integer(low), 2);
    end case;
  end process;
  data_out <= data;
  err <= '0' when quiet and data(39 downto 4) = x"C0FFEE123" else (xor data) xor parity;
end;
