-- A null port, a signal named bit, two instances in one specification, a generic without a range, and an
-- assertion that the inputs have values.
library ieee;
use ieee.std_logic_1164.all;

entity masked_sum is
  generic (MASK : std_logic_vector);
  port (word : in std_logic_vector(3 downto 0); sum : out std_logic);
end;

architecture rtl of masked_sum is
  signal bit : std_logic_vector(3 downto 0);
begin
  each : for i in 0 to 3 generate
    bit(i) <= word(i) and MASK(i);
  end generate;
  sum <= xor bit;
end;

library ieee;
use ieee.std_logic_1164.all;

entity tag_hamming_enc is
  generic (TAG_BITS : natural := 0; FIRST_ROW : std_logic_vector);
  port (data : in std_logic_vector(3 downto 0); tag : in std_logic_vector(TAG_BITS - 1 downto 0);
        code : out std_logic_vector(6 downto 0); tag_out : out std_logic_vector(TAG_BITS - 1 downto 0));
end;

architecture rtl of tag_hamming_enc is
  component c is
    generic (MASK : std_logic_vector);
    port (word : in std_logic_vector(3 downto 0); sum : out std_logic);
  end component;
  for u1, u2 : c use entity work.masked_sum;
  constant SECOND_ROW : std_logic_vector(3 downto 0) := "1101";
begin
  assert not is_x(data) report "data has no value" severity failure;
  u1 : c generic map (FIRST_ROW) port map (data, code(6));
  u2 : c generic map (SECOND_ROW) port map (data, code(5));
  code(4 downto 0) <= (data(3) xor data(1) xor data(0)) & data;
  tag_out <= tag;
end;

library ieee;
use ieee.std_logic_1164.all;

entity tag_hamming_dec is
  port (code : in std_logic_vector(6 downto 0); data : out std_logic_vector(3 downto 0));
end;

architecture rtl of tag_hamming_dec is
begin
  process (all)
    variable d : std_logic_vector(3 downto 0);
  begin
    d := code(3 downto 0);
    case? code(6 downto 4) xor (xor (d and "1110")) & (xor (d and "1101")) & (xor (d and "1011")) is
      when "00-" | "010" |
           "100" => data <= d;
      when "011" => data <= d xor "0001";
      when "101" => data <= d xor "0010";
      when "110" => data <= d xor "0100";
      when others => data <= d xor "1000";
    end case?;
  end process;
end;
