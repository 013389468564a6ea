library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity edac_ram is
  -- 0: sound; 1: returns uncorrected data; 2: ignores inject_mask.
  generic (FAULT : integer := 0);
  port (
    clk         : in  std_logic;
    rst         : in  std_logic;
    cs          : in  std_logic;
    wr          : in  std_logic;
    addr        : in  std_logic_vector(4 downto 0);
    wr_data     : in  std_logic_vector(7 downto 0);
    inject_mask : in  std_logic_vector(12 downto 0);
    rd_data     : out std_logic_vector(7 downto 0);
    rd_valid    : out std_logic;
    err_single  : out std_logic;
    err_double  : out std_logic);
end entity;

architecture rtl of edac_ram is
  subtype code_t is std_logic_vector(12 downto 0);
  subtype syndrome_t is std_logic_vector(4 downto 0);
  type ram_t is array (0 to 31) of code_t;
  type columns_t is array (0 to 7) of syndrome_t;
  constant H : columns_t := ("00111", "01011", "10101", "11010", "01101", "10110", "11001", "11100");

  function check_bits(data : std_logic_vector(7 downto 0)) return syndrome_t is
    variable sum : syndrome_t := (others => '0');
  begin
    for i in data'range loop
      sum := sum xor (H(i) and data(i));
    end loop;
    return sum;
  end function;

  signal ram      : ram_t;
  signal word     : code_t;
  signal flips    : code_t;
  signal syndrome : syndrome_t;
begin
  flips <= (others => '0') when FAULT = 2 else inject_mask;

  process (clk)
  begin
    if rising_edge(clk) then
      if cs = '1' and wr = '1' then
        ram(to_integer(unsigned(addr))) <= (check_bits(wr_data) & wr_data) xor flips;
      elsif cs = '1' then
        word <= ram(to_integer(unsigned(addr)));
      end if;
      rd_valid <= cs and not wr and not rst;
    end if;
  end process;

  syndrome   <= check_bits(word(7 downto 0)) xor word(12 downto 8);
  err_single <= rd_valid and (xor syndrome);
  err_double <= rd_valid and (or syndrome) and not (xor syndrome);

  correct : for i in rd_data'range generate
    rd_data(i) <= not word(i) when syndrome = H(i) and FAULT /= 1 else word(i);
  end generate;
end architecture;
