#!/usr/bin/env bash
# Line and toggle coverage of the RTL under the default suites, with the polar core in both its variants.
source "$(dirname "$0")/lib.sh"

instrumented=$build/signoff/instrumented
cmake -S "$root" -B "$instrumented" -DECCSIM_COVERAGE=ON -DECCSIM_TESTS=OFF >build.log
cmake --build "$instrumented" -j "$jobs" >>build.log

# points_of FOLDER FLAG...: runs the check, and lists "kind file point covered|excluded|MISSING".
# A point counts once, whichever instances of its module reach it.
points_of() {
  mkdir "$1"
  ECCSIM_COVERAGE_DIR=$1 "$instrumented/eccsim" check "${@:2}" >"$1.log"
  ECCSIM_COVERAGE_DIR=$1 "$instrumented/eccsim" check --core polar -G HARDENED=1 "${@:2}" >>"$1.log"
  {
    find "$1" -name '*.dat' -exec cat {} +
    find "$1" -name '*.power-up' -exec grep -hv v_toggle {} +
  } | awk -v rtl="$root/rtl" -v rules="$here/coverage_exclusions.txt" '
    function key(name) { return match($0, "\001" name "\002[^\001\047]*") ? substr($0, RSTART + length(name) + 2, RLENGTH - length(name) - 2) : "" }
    # Lines go by the function that they are in, which outlasts their numbers.
    function place(file, number,    text, n, name) {
      while (n++ < number && (getline text < (rtl "/" file)) > 0) {
        if (text ~ /endfunction/) name = ""
        if (text ~ /function automatic/) { name = text; sub(/\(.*/, "()", name); sub(/.* /, "", name) }
      }
      close(rtl "/" file)
      return name ":" number
    }
    BEGIN { while ((getline line < rules) > 0) if (line !~ /^(#|$)/) excluded[line] }
    /^C / {
      text = $0; sub(/\001h\002.*/, "", text)
      if (!(text in names)) names[text] = key("page") ~ /toggle/ ? "toggle " key("f") " " key("o") : "line " key("f") " " place(key("f"), key("l") + 0) ":" key("o")
      hits[names[text]] += $NF
    }
    END {
      for (point in hits) {
        state = hits[point] > 0 ? "covered" : "MISSING"
        if (state == "MISSING") for (rule in excluded) if (point ~ "^" rule "$") state = "excluded"
        print point, state
      }
    }' | sort -V
  rm -r "$1"
}

count() { grep -c "^$1 .* $2$" points.txt || true; }

# No default suite has fewer random frames than this, so these are a subset of the default frames.
points_of default --frames 12000 >points.txt
for kind in line toggle; do
  check "$kind" "$(count $kind covered) of $(count $kind '.*') points hit; $(count $kind excluded) excluded" \
    test "$(count $kind MISSING)" = 0 -a "$(count $kind covered)" -gt 0
done
points_of smoke --suite smoke >smoke.txt
check "the smoke suites alone" "leave points unhit" grep -q MISSING smoke.txt
finish
