-- VHDL-2008, with a package, records, and a library of its own name.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package secded_pkg is
  type flags_t is record
    single_err : std_ulogic;
    double_err : std_ulogic;
  end record;

  type status_t is record
    valid : std_ulogic;
    flags : flags_t;
  end record;

  function check_bits(width : positive) return positive;
  -- Hsiao: the nth value that has an odd number of ones, and more than one.
  function column(n : natural; bits : positive) return std_ulogic_vector;
end package;

package body secded_pkg is
  function check_bits(width : positive) return positive is
    variable bits : positive := 3;
  begin
    while 2 ** (bits - 1) - bits < width loop
      bits := bits + 1;
    end loop;
    return bits;
  end function;

  function column(n : natural; bits : positive) return std_ulogic_vector is
    variable value : unsigned(bits - 1 downto 0);
    variable seen  : natural := 0;
  begin
    for i in 1 to 2 ** bits - 1 loop
      value := to_unsigned(i, bits);
      if (xor std_ulogic_vector(value)) = '1' and to_integer(value and (value - 1)) > 0 then
        exit when seen = n;
        seen := seen + 1;
      end if;
    end loop;
    return std_ulogic_vector(value);
  end function;
end package body;
