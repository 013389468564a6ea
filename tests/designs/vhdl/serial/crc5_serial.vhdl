-- No library at all: bit, boolean and an integer range.
entity crc5_serial is
  generic (Poly : bit_vector(4 downto 0) := "01001"; Init : bit_vector(4 downto 0) := "01001");
  port (
    clk    : in  bit;
    reset  : in  boolean;
    enable : in  boolean;
    din    : in  bit;
    crc    : out integer range 0 to 31);
end;

architecture shift of crc5_serial is
  signal lfsr : bit_vector(4 downto 0);
begin
  process
  begin
    wait until clk'event and clk = '1';
    if reset then
      lfsr <= Init;
    elsif enable then
      lfsr(0) <= lfsr(4) xor din;
      for i in 1 to 4 loop
        lfsr(i) <= lfsr(i - 1) xor (Poly(i) and (lfsr(4) xor din));
      end loop;
    end if;
  end process;

  process (lfsr)
    variable sum : integer range 0 to 31;
  begin
    sum := 0;
    for i in 0 to 4 loop
      if lfsr(i) = '1' then sum := sum + 2 ** i; end if;
    end loop;
    crc <= sum;
  end process;
end;
