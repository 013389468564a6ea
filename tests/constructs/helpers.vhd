-- What the cases share: operands of each type from a word, and a digest of their results.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package helpers is
  subtype word is std_logic_vector(39 downto 0);
  subtype digest is std_logic_vector(15 downto 0);
  type words is array (natural range <>) of word;
  type level is (idle, low, middle, high, full);
  subtype digit is integer range 0 to 7;
  type digits is array (natural range <>) of digit;
  type pair is record
    flag : std_logic;
    nibble : std_logic_vector(3 downto 0);
  end record;

  constant NONE : digest := x"0000";
  -- The first five are also the constant operand beside a variable one.
  constant EDGES : words(0 to 9) := (
    x"0000000000", x"FFFFFFFFFF", x"0000000003", x"FFFFFFFFF8", x"0000000010",
    x"0000000001", x"FFFFFFE37C", x"007FFFFFFF", x"FF80000000", x"5A6C93E10B");

  function fold(sum : digest; v : std_logic_vector) return digest;
  function up(v : std_logic_vector) return std_logic_vector;
  function nonzero(v : std_logic_vector) return std_logic_vector;
  function int(v : std_logic_vector) return integer;
  function nat(v : std_logic_vector) return natural;
  function below(bound : positive; v : std_logic_vector) return natural;
  function is_one(v : std_logic_vector) return boolean;
  function level_of(v : std_logic_vector) return level;
  function digits_of(v : std_logic_vector) return digits;
  function pair_of(v : std_logic_vector) return pair;
  function real_of(v : std_logic_vector) return real;
  function bits(v : std_logic) return std_logic_vector;
  function bits(v : bit) return std_logic_vector;
  function bits(v : boolean) return std_logic_vector;
  function bits(v : integer) return std_logic_vector;
  function bits(v : real) return std_logic_vector;
  function bits(v : level) return std_logic_vector;
  function bits(v : digits) return std_logic_vector;
  function bits(v : bit_vector) return std_logic_vector;
  function bounds(v : std_logic_vector) return std_logic_vector;
  function bounds(v : bit_vector) return std_logic_vector;
  function bounds(v : digits) return std_logic_vector;
end;

package body helpers is
  -- A step of an LFSR for each 16 bits, so that equal errors do not cancel. The 1 marks the length.
  function fold(sum : digest; v : std_logic_vector) return digest is
    constant LAST : natural := v'length / 16;
    variable whole : std_logic_vector(16 * LAST + 15 downto 0) := (others => '0');
    variable s : digest;
  begin
    whole(v'length downto 0) := '1' & v;
    s := sum;
    for k in 0 to LAST loop
      s := (s(14 downto 5) & (s(4) xor s(15)) & s(3 downto 0) & s(15)) xor whole(16 * k + 15 downto 16 * k);
    end loop;
    return s;
  end;

  function up(v : std_logic_vector) return std_logic_vector is
    variable r : std_logic_vector(2 to v'length + 1);
  begin
    r := v;
    return r;
  end;

  function nonzero(v : std_logic_vector) return std_logic_vector is
    variable any : std_logic := '0';
  begin
    for i in v'range loop any := any or v(i); end loop;
    return v(v'left downto 1) & (v(0) or not any);
  end;

  function int(v : std_logic_vector) return integer is begin return to_integer(signed(v)); end;
  function nat(v : std_logic_vector) return natural is begin return to_integer(unsigned(v)); end;
  function is_one(v : std_logic_vector) return boolean is begin return v(0) = '1'; end;
  function pair_of(v : std_logic_vector) return pair is begin return (v(4), v(3 downto 0)); end;
  function real_of(v : std_logic_vector) return real is begin return real(int(v)) / 4.0; end;

  function below(bound : positive; v : std_logic_vector) return natural is
  begin
    if nat(v) < bound then return nat(v); end if;
    return nat(v) - bound;
  end;

  function level_of(v : std_logic_vector) return level is
  begin
    if v(2) = '1' then return full; end if;
    return level'val(nat(v(1 downto 0)));
  end;

  function digits_of(v : std_logic_vector) return digits is
    variable r : digits(1 to v'length - 2);
  begin
    for i in r'range loop r(i) := nat(v(i + 1 downto i - 1)); end loop;
    return r;
  end;

  function bits(v : std_logic) return std_logic_vector is begin return (0 => v); end;
  function bits(v : bit) return std_logic_vector is begin return bits(v = '1'); end;
  function bits(v : integer) return std_logic_vector is begin return std_logic_vector(to_signed(v, 32)); end;
  function bits(v : real) return std_logic_vector is begin return bits(integer(v * 1024.0)); end;
  function bits(v : level) return std_logic_vector is begin return bits(level'pos(v)); end;

  function bits(v : boolean) return std_logic_vector is
  begin
    if v then return "1"; end if;
    return "0";
  end;

  function bits(v : bit_vector) return std_logic_vector is
    variable r : std_logic_vector(v'range);
  begin
    for i in v'range loop r(i) := bits(v(i))(0); end loop;
    return r;
  end;

  function bits(v : digits) return std_logic_vector is
    variable s : digest := NONE;
  begin
    for i in v'range loop s := fold(s, std_logic_vector(to_unsigned(v(i), 3))); end loop;
    return s;
  end;

  function bounds(v : std_logic_vector) return std_logic_vector is begin return bits(v'left * 100 + v'right); end;
  function bounds(v : bit_vector) return std_logic_vector is begin return bits(v'left * 100 + v'right); end;
  function bounds(v : digits) return std_logic_vector is begin return bits(v'left * 100 + v'right); end;
end;
