-- Holds a (22,16) pair to its promise on every pattern of up to two flips.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity tb_pair is
end entity;

architecture bench of tb_pair is
  signal data, decoded : std_logic_vector(15 downto 0) := x"0001";
  signal flips, codeword, received : std_logic_vector(21 downto 0) := (others => '0');
  signal corrected, uncorrectable : std_logic;
begin
  enc : entity work.pair_enc port map (data => data, codeword => codeword);
  received <= codeword xor flips;
  dec : entity work.pair_dec
    port map (codeword => received, data => decoded, syndrome => open, corrected => corrected, uncorrectable => uncorrectable);

  process
  begin
    wait for 1 ns;
    assert decoded = data and corrected = '0' and uncorrectable = '0' report "no flip" severity failure;
    for i in flips'range loop
      for j in i downto 0 loop
        data <= std_logic_vector(resize(unsigned(data) * 25173 + 13849, 16));
        flips <= (others => '0');
        flips(i) <= '1';
        flips(j) <= '1';
        wait for 1 ns;
        if i = j then
          assert decoded = data and corrected = '1' and uncorrectable = '0' report "one flip" severity failure;
        else
          assert corrected = '0' and uncorrectable = '1' report "two flips" severity failure;
        end if;
      end loop;
    end loop;
    report "all patterns hold";
    wait;
  end process;
end architecture;
