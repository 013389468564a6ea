library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
package types is
  constant N : natural := 4;
  subtype nib is std_logic_vector(N-1 downto 0);
  type trio is array (0 to 2) of nib;
  type slv_arr is array (natural range <>) of std_logic_vector;
  type kind is (clean, fixed, lost);
  type cnt is range 0 to 3;
  type req is record vld : std_logic; dat : nib; end record;
  constant req0 : req := ('0', (others => '0'));
  component maj is generic (w : positive := 4); port (a,b,c : in std_logic_vector(w-1 downto 0); y : out std_logic_vector(w-1 downto 0)); end component;
end package types;
