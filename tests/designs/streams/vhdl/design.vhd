-- RS(15,9) over GF(16), polynomial 0x13, roots alpha^2 to alpha^7.
-- A start pulse comes one clock before the first symbol, and the others follow without a gap.
library ieee;
use ieee.std_logic_1164.all;

package gf16 is
  subtype symbol is std_logic_vector(3 downto 0);
  type poly is array (natural range <>) of symbol;
  constant ZERO : symbol := "0000";
  constant ONE : symbol := "0001";
  function mul(a, b : symbol) return symbol;
  function inv(a : symbol) return symbol;
  function alpha(e : natural) return symbol;
  function generator return poly;
end package;

package body gf16 is
  function mul(a, b : symbol) return symbol is
    variable p : symbol := ZERO;
  begin
    for i in 3 downto 0 loop
      p := (p(2 downto 1) & (p(0) xor p(3)) & p(3)) xor (a and symbol'(others => b(i)));
    end loop;
    return p;
  end function;

  function inv(a : symbol) return symbol is
    variable a2, a4 : symbol;
  begin
    a2 := mul(a, a);
    a4 := mul(a2, a2);
    return mul(mul(a2, a4), mul(a4, a4));
  end function;

  function alpha(e : natural) return symbol is
    variable p : symbol := ONE;
  begin
    for i in 1 to e loop
      p := mul(p, "0010");
    end loop;
    return p;
  end function;

  function generator return poly is
    variable g : poly(0 to 6) := (0 => ONE, others => ZERO);
  begin
    for j in 2 to 7 loop
      for i in 6 downto 1 loop
        g(i) := g(i - 1) xor mul(g(i), alpha(j));
      end loop;
      g(0) := mul(g(0), alpha(j));
    end loop;
    return g;
  end function;
end package body;

library ieee;
use ieee.std_logic_1164.all;
use work.gf16.all;

-- dout_start comes one clock before the first symbol, as start does.
entity mask_encoder is
  generic (FAULT : integer := 0);
  port (clk, reset, start : in std_logic;
        din : in std_logic_vector(3 downto 0);
        dout_start : out std_logic;
        dout : out std_logic_vector(3 downto 0));
end entity;

architecture rtl of mask_encoder is
  constant G : poly(0 to 6) := generator;
  signal parity : poly(0 to 5);
  signal position : natural range 0 to 15;
begin
  process (clk)
    variable feedback : symbol;
  begin
    if rising_edge(clk) then
      dout_start <= start;
      dout <= ZERO;
      if position < 15 then
        feedback := ZERO;
        dout <= parity(5);
        if position < 9 then
          feedback := din xor parity(5);
          dout <= din;
        end if;
        if FAULT = 5 and position = 6 and din = "1011" then
          feedback := parity(5);
        end if;
        parity(0) <= mul(feedback, G(0));
        for i in 1 to 5 loop
          parity(i) <= parity(i - 1) xor mul(feedback, G(i));
        end loop;
        position <= position + 1;
      end if;
      if start = '1' then
        position <= 0;
        parity <= (others => ZERO);
      end if;
      if reset = '1' then
        position <= 15;
        dout_start <= '0';
      end if;
    end if;
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.gf16.all;

-- Keeps no data: the user adds the mask to the word. Ignores start until done, at which fail and count are valid.
entity mask_decoder is
  generic (FAULT : integer := 0);
  port (clk, reset, start : in std_logic;
        din : in std_logic_vector(3 downto 0);
        mask_valid : out std_logic;
        mask : out std_logic_vector(3 downto 0);
        done, fail : out std_logic;
        count : out std_logic_vector(1 downto 0));
end entity;

architecture rtl of mask_decoder is
  type phase is (idle, receive, solve, evaluate, search, settle);
  constant ROOTS : poly(0 to 5) := (alpha(2), alpha(3), alpha(4), alpha(5), alpha(6), alpha(7));
  signal state : phase;
  signal syndromes : poly(0 to 5);
  signal lambda, b : poly(0 to 3);
  signal past : poly(1 to 3);
  signal omega : poly(0 to 2);
  signal step, length, found : unsigned(3 downto 0);
  signal failed : boolean;
begin
  process (clk)
    variable d, odd : symbol;
    variable bad : boolean;
  begin
    if rising_edge(clk) then
      mask_valid <= '0';
      mask <= ZERO;
      done <= '0';
      fail <= '0';
      count <= "00";
      step <= step + 1;
      d := ZERO;
      if state = solve or state = evaluate then
        d := mul(lambda(0), syndromes(0));
        for i in 1 to 3 loop
          d := d xor mul(lambda(i), past(i));
        end loop;
        past <= syndromes(0) & past(1 to 2);
        syndromes <= syndromes(1 to 5) & syndromes(0);
      end if;
      case state is
        when idle =>
          syndromes <= (others => ZERO);
          past <= (others => ZERO);
          lambda <= (ONE, ZERO, ZERO, ZERO);
          b <= (ONE, ZERO, ZERO, ZERO);
          step <= x"0";
          length <= x"0";
          found <= x"0";
          if start = '1' then
            state <= receive;
          end if;
        when receive =>
          for i in 0 to 5 loop
            syndromes(i) <= mul(syndromes(i), ROOTS(i)) xor din;
          end loop;
          if step = 14 then
            step <= x"0";
            state <= solve;
          end if;
        when solve =>
          if not (FAULT = 1 and step = 5) then
            for i in 1 to 3 loop
              lambda(i) <= lambda(i) xor mul(d, b(i - 1));
            end loop;
          end if;
          if d /= ZERO and length + length <= step then
            for i in 0 to 3 loop
              b(i) <= mul(lambda(i), inv(d));
            end loop;
            length <= step + 1 - length;
          else
            b <= ZERO & b(0 to 2);
          end if;
          if step = 5 then
            past <= (others => ZERO);
            step <= x"0";
            state <= evaluate;
          end if;
          if FAULT = 2 and step = 0 and d = ZERO then
            syndromes <= (others => ZERO);
          end if;
        when evaluate =>
          omega <= omega(1 to 2) & d;
          if step = 2 then
            step <= x"0";
            state <= search;
          end if;
        when search =>
          -- Each term steps before it is used, since the first symbol is at alpha^-14 = alpha.
          odd := mul(lambda(1), "0010") xor mul(lambda(3), "1000");
          d := ZERO;
          for i in 0 to 2 loop
            lambda(i + 1) <= mul(lambda(i + 1), alpha(i + 1));
            omega(i) <= mul(omega(i), ROOTS(i));
            d := d xor mul(omega(i), ROOTS(i));
          end loop;
          mask_valid <= '1';
          if (lambda(0) xor mul(lambda(2), "0100")) = odd then
            mask <= mul(d, inv(odd));
            found <= found + 1;
          end if;
          if step = 14 then
            step <= x"0";
            state <= settle;
          end if;
        when settle =>
          if step = 2 then
            bad := found /= length;
            failed <= bad;
            done <= '1';
            if bad or (FAULT = 4 and failed) then
              fail <= '1';
            elsif FAULT = 3 and (lambda(0) xor lambda(1) xor lambda(2) xor lambda(3)) = ZERO then
              count <= std_logic_vector(found(1 downto 0) - 1);
            else
              count <= std_logic_vector(found(1 downto 0));
            end if;
            state <= idle;
          end if;
      end case;
      if reset = '1' then
        state <= idle;
        step <= x"0";
        failed <= false;
        mask_valid <= '0';
        done <= '0';
      end if;
    end if;
  end process;
end architecture;
