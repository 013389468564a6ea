-- What GHDL 2.0 miscompiles when it writes Verilog: `when others`, a constant of 39 bits, a signal
-- named reg, and signed shifts and divisions. Only the right value of each leaves err right.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity key_parity_enc is
  port (data : in std_logic_vector(38 downto 0); parity : out std_logic);
end;

architecture rtl of key_parity_enc is
begin
  parity <= xor data;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity key_parity_dec is
  port (
    clk      : in  std_logic;
    data     : in  std_logic_vector(38 downto 0);
    parity   : in  std_logic;
    data_out : out std_logic_vector(38 downto 0);
    err      : out std_logic);
end;

architecture rtl of key_parity_dec is
  constant Key : std_logic_vector(38 downto 0) := 39x"5A_1234_5678";
  signal reg   : std_logic_vector(38 downto 0) := Key;
  signal rare  : std_logic_vector(1 downto 0);
  signal sum   : std_logic;
  signal a     : signed(3 downto 0);
  signal sound : boolean;
begin
  rare <= "11" when data = 39x"40_0BAD_CAFE" else '0' & data(0);
  with rare select sum <=
    xor data(38 downto 1)       when "00",
    not (xor data(38 downto 1)) when "01",
    xor data                    when others;

  a     <= signed('1' & data(2 downto 0));
  sound <= shift_right(a, 3) = -1 and a / to_signed(2, 4) <= 0 and
           a rem to_signed(3, 4) <= 0 and a mod to_signed(3, 4) >= 0 and
           (a mod to_signed(3, 4) = 2) = (a = -1 or a = -4 or a = -7);

  process (clk)
  begin
    if rising_edge(clk) then
      reg <= data xor Key;
      err <= sum xor parity when sound else '1';
    end if;
  end process;
  data_out <= reg xor 39x"5A_1234_5678";
end;
