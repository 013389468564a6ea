-- A step as a bare function, as generators write it.
library ieee;
use ieee.std_logic_1164.all;

package PCK_CRC16_D8 is
  function nextCRC16_D8
    (Data : std_logic_vector(7 downto 0);
     crc  : std_logic_vector(15 downto 0))
    return std_logic_vector;
end PCK_CRC16_D8;

package body PCK_CRC16_D8 is
  function nextCRC16_D8
    (Data : std_logic_vector(7 downto 0);
     crc  : std_logic_vector(15 downto 0))
    return std_logic_vector is
    variable c    : std_logic_vector(15 downto 0);
    variable back : std_logic;
  begin
    c := crc;
    for i in 7 downto 0 loop
      back  := c(15) xor Data(i);
      c     := c(14 downto 0) & back;
      c(5)  := c(5) xor back;
      c(12) := c(12) xor back;
    end loop;
    return c;
  end nextCRC16_D8;
end PCK_CRC16_D8;
