architecture r of tmr_ecc_enc is begin code <= (data, data, data); end;
architecture r of tmr_ecc_dec is for all : maj use entity work.maj(x); begin
 u: maj port map (code(0), code(1), code(2), data);
 status <= clean when code(0) = code(1) and code(1) = code(2) else fixed;
end;
library ieee; use ieee.std_logic_1164.all;
entity maj is generic (w : positive := 4); port (a,b,c : in std_logic_vector(w-1 downto 0); y : out std_logic_vector(w-1 downto 0)); end;
architecture x of maj is begin y <= (a and b) or (a and c) or (b and c); end;
