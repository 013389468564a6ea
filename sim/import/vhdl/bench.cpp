// Starting GHDL takes far longer than most batches of frames do, so it starts once, and forks. The
// bench calls the C library straight from VHDL, and so needs no compiler. It is VHDL-93.
#include "import/vhdl/bench.hpp"

#include <fmt/ranges.h>
#include <sys/socket.h>

#include <csignal>

namespace eccsim::rtl::vhdl {
namespace {

// The alarm ends a design that still loops after eccsim has given up on it.
constexpr const char* kBench = R"(library ieee; use ieee.std_logic_1164.all;
package eccsim_c is
  subtype request is std_ulogic_vector(0 to {inputs});
  subtype reply is std_ulogic_vector(0 to {outputs});
  impure function c_accept(fd, address, size: integer) return integer;
  impure function c_fork return integer;
  procedure c_signal(number, action: integer);
  procedure c_close(fd: integer);
  procedure c_dup2(fd, copy: integer);
  procedure c_recv(fd: integer; bytes: inout request; size, flags: integer);
  procedure c_write(fd: integer; bytes: reply; size: integer);
  procedure c_fflush(stream: integer);
  procedure c_alarm(seconds: integer);
  procedure c_exit(code: integer);
  attribute foreign of c_accept: function is "VHPIDIRECT libc.so.6 accept";
  attribute foreign of c_fork: function is "VHPIDIRECT libc.so.6 fork";
  attribute foreign of c_signal: procedure is "VHPIDIRECT libc.so.6 signal";
  attribute foreign of c_close: procedure is "VHPIDIRECT libc.so.6 close";
  attribute foreign of c_dup2: procedure is "VHPIDIRECT libc.so.6 dup2";
  attribute foreign of c_recv: procedure is "VHPIDIRECT libc.so.6 recv";
  attribute foreign of c_write: procedure is "VHPIDIRECT libc.so.6 write";
  attribute foreign of c_fflush: procedure is "VHPIDIRECT libc.so.6 fflush";
  attribute foreign of c_alarm: procedure is "VHPIDIRECT libc.so.6 alarm";
  attribute foreign of c_exit: procedure is "VHPIDIRECT libc.so.6 _exit";
  function number_of(bits: std_ulogic_vector; low, high: integer) return integer;
  function bits_of(number, width: integer) return std_ulogic_vector;
end;
package body eccsim_c is
  impure function c_accept(fd, address, size: integer) return integer is begin return -1; end;
  impure function c_fork return integer is begin return -1; end;
  procedure c_signal(number, action: integer) is begin end;
  procedure c_close(fd: integer) is begin end;
  procedure c_dup2(fd, copy: integer) is begin end;
  procedure c_recv(fd: integer; bytes: inout request; size, flags: integer) is begin end;
  procedure c_write(fd: integer; bytes: reply; size: integer) is begin end;
  procedure c_fflush(stream: integer) is begin end;
  procedure c_alarm(seconds: integer) is begin end;
  procedure c_exit(code: integer) is begin end;
  function number_of(bits: std_ulogic_vector; low, high: integer) return integer is
    variable number: integer := 0;
  begin
    if low < 0 and bits(bits'high) = '1' then number := -1; end if;
    for i in bits'high downto bits'low loop
      number := 2 * number;
      if bits(i) = '1' then number := number + 1; end if;
    end loop;
    if number < low then return low; elsif number > high then return high; end if;
    return number;
  end;
  function bits_of(number, width: integer) return std_ulogic_vector is
    variable rest: integer := number;
    variable bits: std_ulogic_vector(1 to width) := (others => '0');
  begin
    for i in bits'range loop
      if rest mod 2 = 1 then bits(i) := '1'; end if;
      rest := (rest - rest mod 2) / 2;
    end loop;
    return bits;
  end;
end;

library ieee; use ieee.std_logic_1164.all; use work.eccsim_c.all;
entity {bench} is end;
architecture bench of {bench} is
{signals}begin
  {instance}: entity work.{entity} port map ({ports});
  process
    variable i: request;
    variable o: reply := (others => 'U');
    variable fd: integer;
  begin
    c_signal({child_signal}, 1);
    c_fflush(0);
    loop
      fd := c_accept(0, 0, 0);
      exit when fd >= 0 and c_fork = 0;
      c_close(fd);
    end loop;
    c_close(0);
    c_dup2(fd, 1);
    c_dup2(fd, 2);
    loop
      i(i'high) := 'U';
      c_recv(fd, i, i'length, {wait_for_all});
      if i(i'high) = 'U' then c_exit(0); end if;
      c_alarm(20);
{writes}      wait for 1 us;
{reads}      c_alarm(0);
      c_fflush(0);
      c_write(fd, o, o'length);
    end loop;
  end process;
end;

library ieee; use ieee.std_logic_1164.all;
entity {idle_bench} is end;
architecture bench of {idle_bench} is
{signals}begin
  {instance}: entity work.{entity} port map ({ports});
end;
)";

// An input starts at 0, or at its default. Other scalars than std_ulogic start at a legal value
// anyway.
std::string signal_for(const Port& port, std::size_t number) {
  if (!port.is_input) return fmt::format("  signal p{}: {};\n", number, port.type);
  std::string levels;
  for (const Pin& pin : port.pins) {
    int bit = 0;
    for (const Scalar& scalar : pin.scalars) {
      if (scalar.type.empty())
        levels += fmt::format("v{} := '{:d}';\n", scalar.path, pin.preset && pin.preset->test(bit));
      bit += scalar.width;
    }
  }
  return fmt::format(
      "  subtype t{0} is {1};\n"
      "  function first{0} return t{0} is variable v: t{0}; begin {2} return v; end;\n"
      "  signal p{0}: t{0} := first{0};\n",
      number, port.type, levels);
}

std::string write_of(const std::string& signal, const Scalar& scalar, int at) {
  if (scalar.type.empty()) return fmt::format("{} <= i({});\n", signal, at);
  return fmt::format("{} <= {}'val(number_of(i({} to {}), {}, {}));\n", signal, scalar.type, at,
                     at + scalar.width - 1,
                     scalar.low == INT32_MIN ? "integer'low" : std::to_string(scalar.low),
                     scalar.high);
}

std::string read_of(const std::string& signal, const Scalar& scalar, int at) {
  if (scalar.type.empty()) return fmt::format("o({}) := {};\n", at, signal);
  return fmt::format("o({} to {}) := bits_of({}'pos({}), {});\n", at, at + scalar.width - 1,
                     scalar.type, signal, scalar.width);
}

}  // namespace

std::string bench_for(const std::string& entity, const std::vector<Port>& ports) {
  std::string signals;
  std::string writes;
  std::string reads;
  std::vector<std::string> actuals;
  int inputs = 0;
  int outputs = 0;
  for (std::size_t p = 0; p < ports.size(); ++p) {
    const Port& port = ports[p];
    signals += signal_for(port, p);
    actuals.push_back(fmt::format("{} => p{}", port.name, p));
    for (const Pin& pin : port.pins) {
      for (const Scalar& scalar : pin.scalars) {
        const std::string signal = fmt::format("p{}{}", p, scalar.path);
        if (port.is_input) {
          writes += write_of(signal, scalar, inputs);
          inputs += scalar.width;
        } else {
          reads += read_of(signal, scalar, outputs + 1);
          outputs += scalar.width;
        }
      }
    }
  }
  return fmt::format(
      fmt::runtime(kBench), fmt::arg("inputs", inputs), fmt::arg("outputs", outputs),
      fmt::arg("bench", kBenchEntity), fmt::arg("instance", kBenchInstance),
      fmt::arg("idle_bench", kIdleBenchEntity), fmt::arg("entity", entity),
      fmt::arg("signals", signals), fmt::arg("ports", fmt::format("{}", fmt::join(actuals, ", "))),
      fmt::arg("writes", writes), fmt::arg("reads", reads), fmt::arg("child_signal", SIGCHLD),
      fmt::arg("wait_for_all", static_cast<int>(MSG_WAITALL)));
}

}  // namespace eccsim::rtl::vhdl
