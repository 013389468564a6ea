#!/usr/bin/env bash
# Opens each kind of page in headless Chromium, and leaves pictures of it in build/pages to look at.
source "$(dirname "$0")/cli/lib.sh"

pictures=$build/pages

# The browser runs only our own local pages, and can resolve no host.
browse() {
  chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars \
    --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$PWD/profile" --allow-file-access-from-files \
    "$@" 2>/dev/null
}

# A frame gives a phone's width, which is less than a window may have, and measures the page in it.
write_phone() {
  cat >phone.html <<'END'
<body style="margin:0"><iframe src="page.html" style="width:375px;height:2400px;border:0" onload="
  const page = this.contentDocument;
  const smallest = Math.min(99, ...[...page.querySelectorAll('svg text')].map(t => t.getBoundingClientRect().height));
  document.title = `overflow=${page.documentElement.scrollWidth - page.documentElement.clientWidth}` +
    ` foreign=${page.querySelectorAll('script, img, iframe, link, decoder').length} legible=${smallest >= 8}` +
    ` background=${getComputedStyle(page.body).backgroundColor}`;
"></iframe>
END
}

# looks_right NAME EXIT_CODE ARGUMENT...
looks_right() {
  local dark=--blink-settings=preferredColorScheme=0
  exits "$2" "$eccsim" "${@:3}" --html page.html
  write_phone
  exits 0 browse --dump-dom "file://$PWD/phone.html"
  says '<title>overflow=0 foreign=0 legible=true background=rgb(255, 255, 255)'
  exits 0 browse $dark --dump-dom "file://$PWD/phone.html"
  says 'background=rgb(15, 20, 25)'
  mkdir -p "$pictures"
  cp page.html "$pictures/$1.html"
  browse --window-size=1000,1700 --screenshot="$pictures/$1-light.png" "file://$PWD/page.html"
  browse $dark --window-size=500,2400 --screenshot="$pictures/$1-phone-dark.png" "file://$PWD/phone.html"
  browse $dark --no-pdf-header-footer --print-to-pdf="$pictures/$1.pdf" "file://$PWD/page.html"
  [[ -s $pictures/$1-light.png && -s $pictures/$1.pdf ]] || fail "no pictures of $1"
}

test_pass() { looks_right pass 0 check --frames 5000; }
test_failure() { looks_right failure 1 check --rtl "$designs/polar/faulty" -D ONE_BAD_PATTERN --suite exhaustive --max-flips 3; }
test_block() { looks_right block 1 check --rtl "$designs/block/hsiao" -D SILENT_CHECK_BIT; }
test_sweep() { looks_right sweep 0 check --rtl "$designs/block/hamming" -G W=4,8; }
test_proof() { looks_right proof 1 prove --rtl "$designs/block/hsiao" -D RARE_PAYLOAD; }
test_upset() { looks_right upset 0 upset; }
test_scan() { looks_right scan 1 scan "$designs/scan/chip/hw/"{common,ip/{mem,eth,otp,fifo}}; }
test_grade() {
  mkdir -p class/{right,early,empty,no-decoder}
  cp "$root"/rtl/polar* class/right && cp class/right/* class/early && cp "$root"/rtl/polar*{pkg,encoder}.sv class/no-decoder
  sed -i 's/done <= busy_q\[1\]/done <= busy_q[0]/' class/early/*decoder.sv
  looks_right grade 0 grade class --time 1
}
test_analysis() { looks_right analysis 0 analyze --p 0.001; }
test_channel() { looks_right channel 0 channel --core golay --p 0.1,0.05,0.02,0.01,0.002 --frames 200000; }

test_text_stays_text() {
  ln -s "$designs/polar/faulty" '<img src=x><script>'
  looks_right text 1 check --rtl '<img src=x><script>' -D FATAL --suite smoke
}

"$root/cmake/setup.sh" test browser && run_tests "$@"
