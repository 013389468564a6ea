library ieee;
use ieee.std_logic_1164.all;
library memlib;
use memlib.secded_pkg.all;

entity Secded_Dec is
  generic (Width : positive);
  port (
    clk     : in  std_ulogic;
    rst_n   : in  std_ulogic;
    valid   : in  std_ulogic;
    trim    : in  std_ulogic_vector(3 downto 0) := "1010";
    codeIn  : in  std_ulogic_vector(Width + check_bits(Width) - 1 downto 0);
    dataOut : out std_ulogic_vector(Width - 1 downto 0);
    status  : out status_t);
end entity;

architecture rtl of Secded_Dec is
  signal fresh, syndrome : std_ulogic_vector(check_bits(Width) - 1 downto 0);
  signal flips           : std_ulogic_vector(dataOut'range);
begin
  gen : entity memlib.secded_checks generic map (Width) port map (codeIn(dataOut'range), fresh);
  syndrome <= fresh xor codeIn(codeIn'high downto Width) when trim = "1010" else (others => '0');

  bits : for i in flips'range generate
    constant Own : std_ulogic_vector(syndrome'range) := column(i, syndrome'length);
  begin
    flips(i) <= '1' when syndrome = Own else '0';
  end generate;

  process (clk, rst_n) is
  begin
    if rising_edge(clk) then
      status.valid            <= valid;
      dataOut                 <= codeIn(dataOut'range) xor flips;
      status.flags.single_err <= xor syndrome;
      status.flags.double_err <= (or syndrome) and not (xor syndrome);
    end if;
    if not rst_n then
      status.valid <= '0';
    end if;
  end process;
end architecture;
