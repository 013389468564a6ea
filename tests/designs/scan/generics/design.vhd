library ieee;
use ieee.std_logic_1164.all;

package link_types is
  type direction is (msb_first, lsb_first);
  constant HEADER_POLY : std_logic_vector(7 downto 0) := x"07";
  constant OCTET : natural := 8;
end package;

library ieee;
use ieee.std_logic_1164.all;
use work.link_types.all;

entity any_crc is
  generic (WIDTH : positive; POLY : std_logic_vector(WIDTH - 1 downto 0); ORDER : direction := msb_first);
  port (crc_in : in std_logic_vector(WIDTH - 1 downto 0); data : in std_logic_vector(7 downto 0);
        crc_out : out std_logic_vector(WIDTH - 1 downto 0));
end entity;

architecture rtl of any_crc is
begin
  process (all)
    variable c : std_logic_vector(WIDTH - 1 downto 0);
    variable d : std_logic;
  begin
    c := crc_in;
    for i in 0 to 7 loop
      if ORDER = lsb_first then d := data(i); else d := data(7 - i); end if;
      c := (c(WIDTH - 2 downto 0) & '0') xor (POLY and (c(WIDTH - 1) xor d));
    end loop;
    crc_out <= c;
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.link_types.all;

entity link is
  generic (LONG : boolean := true);
  port (req : in std_logic; grant : out std_logic);
end entity;

architecture rtl of link is
  signal a, b, d : std_logic_vector(7 downto 0);
  signal x, y : std_logic_vector(31 downto 0);
begin
  header : entity work.any_crc generic map (OCTET, HEADER_POLY) port map (a, d, b);
  payload : if not LONG generate
    short : entity work.any_crc generic map (WIDTH => 12, POLY => x"80F")
      port map (x(11 downto 0), d, y(11 downto 0));
  else generate
    full : entity work.any_crc(rtl) generic map (WIDTH => 2 * OCTET, POLY => x"1021", ORDER => lsb_first)
      port map (x(15 downto 0), d, y(15 downto 0));
  end generate;
end architecture;
