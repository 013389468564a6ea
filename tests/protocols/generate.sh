#!/usr/bin/env bash
# Puts a kernel behind a shell: generate.sh FOLDER KERNEL SHELL [PARAMETER=VALUE]
# FOLDER gets a top module with ordinary port names, and the files that it needs.
#
# A kernel knows no timing, and a shell knows no code. The shell takes the top's inputs as `word`,
# and gives its outputs as `result`. The two meet on these nets, as far as each has use for them:
#   operand, answer   the kernel's input and output
#   has_answer        this operand gives a result; it is off for a beat that ends no packet
#   consume, restart  at this edge, a kernel with state takes the operand; goes back to its start
set -euo pipefail
here=$(dirname "$0")
folder=$1 kernel=$2 shell=$3 setting=${4:-}

# A port is NAME:BITS. The first is the most significant in `word` or `result`.
case $kernel in
  protect) top=x_secded_enc inputs=(data:8) outputs=(code:13) ;;
  repair) top=x_secded_dec inputs=(code:13) outputs=(data:8 single_err:1 double_err:1) ;;
  step) top=x_crc inputs=(crc_in:16 data:8) outputs=(crc:16) ;;
  packet) top=x_crc inputs=(last:1 data:8) outputs=(crc:16) ;;
  *) echo "there is no kernel $kernel" >&2 && exit 2 ;;
esac

bits() { printf '%s\n' "$@" | awk -F : '{ sum += $2 } END { print sum }'; }
names() { (IFS=, && echo "${*%:*}"); }
declarations() {
  local port
  for port in "${@:2}"; do echo "    $1 logic [$((${port#*:} - 1)):0] ${port%:*},"; done | sed 's/ \[0:0\]//'
}
# The shell's ports ahead of `word` are the top's controls.
controls() { sed -nE '/ word,$/q; s/^( +(input|output)) +logic +/\1 logic /p' "$here/shells/shell_$shell.sv"; }

mkdir -p "$folder"
cp "$here/kernels/kernel_$kernel.sv" "$here/shells/shell_$shell.sv" "$folder"
[[ $kernel != packet ]] || cp "$here/kernels/kernel_step.sv" "$folder"
cat >"$folder/$top.sv" <<END
module $top (
$({ controls && declarations input "${inputs[@]}" && declarations output "${outputs[@]}"; } | sed '$s/,$//')
);
  localparam int WORD = $(bits "${inputs[@]}"), RESULT = $(bits "${outputs[@]}");
  logic [WORD-1:0] operand;
  logic [RESULT-1:0] answer;
  // verilator lint_off UNUSED
  logic has_answer, consume, restart;
  // verilator lint_on UNUSED

  kernel_$kernel kernel (.*);
  shell_$shell #(.WORD(WORD), .RESULT(RESULT)${setting:+, .${setting%=*}(${setting#*=})}) shell (
      .word({$(names "${inputs[@]}")}), .result({$(names "${outputs[@]}")}), .*);
endmodule
END
