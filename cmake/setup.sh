#!/usr/bin/env bash
# Makes sure that the tools of the given groups are present: setup.sh GROUP...
# On Debian and its kin it installs what is missing, unless INSTALL_PACKAGES=no.
set -euo pipefail

# Each need is "Debian package:how to tell", by a program, a <header> or a +test of its own.
needs_of() {
  case $1 in
    build)
      echo "g++:${CXX:-c++} make:make cmake:cmake ninja-build:+ninja verilator:+verilator catch2:<catch2>"
      echo 'libfmt-dev:<fmt/format.h> libcli11-dev:<CLI/CLI.hpp> libpugixml-dev:<pugixml.hpp>'
      echo 'nlohmann-json3-dev:<nlohmann/json.hpp> libxxhash-dev:<xxhash.h> libgmp-dev:<gmpxx.h>'
      echo 'libtomlplusplus-dev:<toml++/toml.h> libcadical-dev:<cadical.hpp>'
      [[ $(uname -m) != x86_64 ]] || echo libasmjit-dev:+asmjit
      ;;
    test)
      echo 'jq:jq libxml2-utils:xmllint gtkwave:vcd2fst git:git iverilog:iverilog yosys:yosys'
      echo 'libfec-dev:<fec.h>' "ghdl:${GHDL:-ghdl}"
      ;;
    bench) echo 'libbenchmark-dev:<benchmark/benchmark.h> jq:jq time:/usr/bin/time ghdl:ghdl' ;;
    python) echo 'python3-venv:+ensurepip' ;;
    cocotb) echo 'libpython3-dev:+libpython' ;;
    slurm) echo 'slurmctld:slurmctld slurmd:slurmd slurm-client:sbatch munge:munged jq:jq' ;;
    signoff)
      echo 'yosys:yosys berkeley-abc:berkeley-abc nextpnr-ice40:nextpnr-ice40 cadical:cadical'
      echo 'iverilog:iverilog jq:jq'
      ;;
    browser) echo 'chromium:chromium' ;;
    package) echo 'dpkg-dev:dpkg-shlibdeps file:file' ;;
    lint) echo 'clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck jq:jq libfec-dev:<fec.h>' ;;
    *) echo "setup.sh: no group named $1" >&2 && exit 2 ;;
  esac
}

has_header() {
  local prefixes prefix
  IFS=: read -ra prefixes <<<"/usr:/usr/local:${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do
    [[ -e $prefix/include/$1 ]] && return 0
  done
  return 1
}

cannot_install() {
  [[ ${INSTALL_PACKAGES:-yes} != yes ]] || ! command -v apt-get >/dev/null ||
    { ((EUID != 0)) && ! command -v sudo >/dev/null; }
}

is_present() {
  case $1 in
    '<'*) has_header "${1:1:-1}" ;;
    +verilator) [[ -n ${VERILATOR:-} ]] || command -v verilator verilator-cli >/dev/null ;;
    +ninja) command -v ninja >/dev/null || cannot_install ;; # optional, as is the next
    +asmjit) has_header asmjit/x86.h || cannot_install ;;
    +ensurepip) python3 -c 'import ensurepip' 2>/dev/null ;;
    +libpython) [[ -e $(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h ]] ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

missing=()
for group in "$@"; do
  needs=$(needs_of "$group")
  for need in $needs; do
    [[ $need != *:* ]] || is_present "${need#*:}" || missing+=("${need%%:*}")
  done
done
((${#missing[@]} > 0)) || exit 0

refuse() {
  echo "Missing, by their Debian names: ${missing[*]}" >&2
  echo "$1" >&2
  exit 2
}

[[ ${INSTALL_PACKAGES:-yes} == yes ]] || refuse "Install them, or run again without INSTALL_PACKAGES."
command -v apt-get >/dev/null || refuse "Install them with this system's package manager."
as_root=()
if ((EUID != 0)); then
  command -v sudo >/dev/null || refuse "Install them as root: there is no sudo here."
  as_root=(sudo)
fi

echo "Installing Debian packages: ${missing[*]} (INSTALL_PACKAGES=no turns this off)"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
"${apt[@]}" update || echo "Some package lists did not update; trying with those at hand." >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
