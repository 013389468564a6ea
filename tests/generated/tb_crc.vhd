-- As tb_crc.v.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity tb_crc is
end entity;

architecture bench of tb_crc is
  signal clk, resetn, offers, sink_ready, ready, valid, match : std_logic := '0';
  signal beat : std_logic_vector(75 downto 0) := (others => '0');
  signal crc : std_logic_vector(31 downto 0);
begin
  dut : entity work.fcs
    port map (aclk => clk, aresetn => resetn, s_tvalid => offers, s_tready => ready, s_tdata => beat(63 downto 0),
              s_tkeep => beat(71 downto 64), s_tlast => beat(72), m_tvalid => valid, m_tready => sink_ready,
              m_crc => crc, m_match => match);

  process
    file beats : text open read_mode is "beats.hex";
    variable row : line;
    variable value : std_logic_vector(75 downto 0);
    variable cycle : natural := 0;
    variable took : boolean;

    procedure tick is
      variable result : line;
    begin
      sink_ready <= '0' when cycle mod 3 = 0 else '1';
      cycle := cycle + 1;
      wait for 1 ns;
      took := ready = '1';
      if resetn and valid and sink_ready then
        write(result, to_hstring(crc) & " " & to_string(match));
        writeline(output, result);
      end if;
      clk <= '1';
      wait for 1 ns;
      clk <= '0';
    end procedure;
  begin
    tick;
    resetn <= '1';
    while not endfile(beats) loop
      readline(beats, row);
      hread(row, value);
      beat <= value;
      offers <= '1';
      loop
        tick;
        exit when took;
      end loop;
      offers <= '0';
      if cycle mod 5 = 0 then tick; end if;
    end loop;
    for i in 1 to 4 loop tick; end loop;
    wait;
  end process;
end architecture;
