#!/usr/bin/env bash
# Records the README's picture from the real window: assets/record.sh target/release/llp-tower
# It needs xvfb, xdotool, imagemagick and gifsicle.
set -euo pipefail
[ -n "${RECORDING:-}" ] || RECORDING=1 exec xvfb-run -a -s "-screen 0 1600x1000x24" "$0" "$@"
binary=$(realpath "$1")
out=$(dirname "$(realpath "$0")")/first-minute.gif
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

frame 220
for _ in 4 5 6 7 8 9; do xdotool key bracketright sleep 0.6; frame 70; done
for _ in 8 7 6 5 4 3; do xdotool key bracketleft sleep 0.6; frame 20; done
for _ in 1 2 3 4 5 6; do xdotool key period sleep 0.15; frame 15; sleep 0.7; frame 75; done
xdotool key period sleep 1
frame 450

convert "${frames[@]}" +dither -loop 0 gif:- | gifsicle -O3 --colors 96 > "$out"
[ "$(stat -c %s "$out")" -lt 2000000 ]
