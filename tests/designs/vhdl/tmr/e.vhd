library ieee; use ieee.std_logic_1164.all; library work; use work.types.all;
entity tmr_ecc_enc is port (data : in nib; code : buffer trio); end;
library ieee; use ieee.std_logic_1164.all; use work.types.all;
entity tmr_ecc_dec is generic (g_a, g_b : natural := 1; name : string := "a;b"); port (code : in slv_arr(0 to 2)(3 downto 0); data : out nib; status : out kind);
begin assert g_a < 5 report "too big" severity failure; end entity tmr_ecc_dec;
