#!/usr/bin/env bash
# Records a picture of the manual from the real window: assets/record.sh target/release/llp-tower first-minute|drawing
# It needs xvfb, xdotool, imagemagick and gifsicle.
set -euo pipefail
[ -n "${RECORDING:-}" ] || RECORDING=1 exec xvfb-run -a -s "-screen 0 1600x1000x24" "$0" "$@"
binary=$(realpath "$1")
out=$(dirname "$(realpath "$0")")/$2.gif
scratch=$(mktemp -d)
XDG_DATA_HOME=$scratch "$binary" &
trap 'kill $!; rm -rf "$scratch"' EXIT

window=$(timeout 60 xdotool search --sync --onlyvisible --name llp-tower)
xdotool windowmove "$window" 0 0 windowsize "$window" 1200 720 windowfocus "$window" mousemove 800 85 sleep 0.7 key p sleep 1

frames=()
# Takes one frame, to be shown for this many hundredths of a second.
frame() {
    import -window "$window" "$scratch/${#frames[@]}.png"
    frames+=(-delay "$1" "$scratch/${#frames[@]}.png")
}

first-minute() {
    frame 220
    for _ in 4 5 6 7 8 9; do xdotool key bracketright sleep 0.6; frame 70; done
    for _ in 8 7 6 5 4 3; do xdotool key bracketleft sleep 0.6; frame 20; done
    for _ in 1 2 3 4 5 6; do xdotool key period sleep 0.15; frame 15; sleep 0.7; frame 75; done
    xdotool key period sleep 1
    frame 450
}

click() { xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.6; }

# Drags through these points, each an x and a y, with a frame at each.
stroke() {
    xdotool mousemove "$1" "$2" sleep 0.3 mousedown 1 sleep 0.3
    while shift 2 && [ $# -gt 0 ]; do xdotool mousemove "$1" "$2" sleep 0.4; frame 35; done
    xdotool mouseup 1 sleep 1
    frame 200
}

# Draws `holding` from blank. The grid's squares are 87 points apart.
drawing() {
    xdotool key --delay 200 --repeat 9 bracketright
    click 1100 14; click 36 88; click 50 115; frame 120
    click 170 170; click 143 453; frame 70
    click 220 170; click 492 453; frame 100
    stroke 143 453 230 453 317 453 405 453 492 453
    stroke 317 453 317 366 405 366 317 453
    click 143 453; frame 90
    click 304 563; xdotool key 1 Return sleep 1; frame 160
    click 492 453; frame 90
    click 689 538; xdotool key 7 Return sleep 1; frame 450
}

"$2"
convert "${frames[@]}" +dither -loop 0 gif:- | gifsicle -O3 --colors 96 > "$out"
[ "$(stat -c %s "$out")" -lt 2000000 ]
