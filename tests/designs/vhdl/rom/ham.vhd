library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
entity hamming_dec is port (clk: in std_logic; c : in std_logic_vector(6 downto 0); d : out std_logic_vector(3 downto 0); err_pos: out natural range 0 to 7; err: out std_logic); end;
architecture r of hamming_dec is
 type rom is array(0 to 7) of bit_vector(3 downto 0);
 impure function load(n: string) return rom is file f: text open read_mode is n; variable l: line; variable r: rom; begin
  for i in rom'range loop readline(f,l); read(l,r(i)); end loop; return r; end;
 constant t: rom := load("fix.txt");
 signal s: std_logic_vector(2 downto 0);
begin
 s <= (c(6) xor c(3) xor c(2) xor c(1)) & (c(5) xor c(3) xor c(2) xor c(0)) & (c(4) xor c(3) xor c(1) xor c(0));
 process(clk) begin if rising_edge(clk) then d <= c(3 downto 0) xor to_stdlogicvector(t(to_integer(unsigned(s))));
 case s is when "000" => err <= '0'; when others => err <= '1'; end case; err_pos <= to_integer(unsigned(s)); end if; end process;
end;
