-- Two processes around one record, with unsigned ports.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity eth_crc32 is
  port (
    clk       : in  std_logic;
    rst       : in  std_logic;
    data      : in  unsigned(7 downto 0);
    data_en   : in  std_logic;
    crc       : out unsigned(31 downto 0);
    crc_valid : out std_logic);
end entity eth_crc32;

architecture two_process of eth_crc32 is
  type reg_type is record
    sum   : unsigned(31 downto 0);
    valid : std_logic;
  end record;
  signal r, rin : reg_type;
begin
  comb : process (r, rst, data, data_en)
    variable v : reg_type;
  begin
    v       := r;
    v.valid := data_en;
    if data_en = '1' then
      for i in 0 to 7 loop
        v.sum := shift_right(v.sum, 1) xor (x"EDB88320" and (31 downto 0 => v.sum(0) xor data(i)));
      end loop;
    end if;
    if rst = '1' then
      v.sum   := (others => '1');
      v.valid := '0';
    end if;
    rin <= v;
  end process;

  r         <= rin when rising_edge(clk);
  crc       <= not r.sum;
  crc_valid <= r.valid;
end architecture;
