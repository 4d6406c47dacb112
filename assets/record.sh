#!/usr/bin/env bash
# Remakes the manual's pictures from the real window: assets/record.sh target/release/llp-tower [first-minute|drawing|stills]
# With no name it remakes them all. It needs xvfb, xdotool, imagemagick and gifsicle.
set -euo pipefail
[ -n "${RECORDING:-}" ] || RECORDING=1 exec xvfb-run -a -s "-screen 0 2000x1200x24 -noreset" "$0" "$@"
binary=$(realpath "$1")
assets=$(dirname "$(realpath "$0")")
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; rm -rf "$scratch"' EXIT

# Opens a window of this width and height on a link, in place of any other.
open() {
    [ -z "${app:-}" ] || { kill "$app"; wait "$app" || true; sleep 1; }
    XDG_DATA_HOME=$(mktemp -d -p "$scratch") "$binary" "$3" &
    app=$!
    window=$(timeout 60 xdotool search --sync --onlyvisible --name llp-tower)
    xdotool sleep 1 windowmove "$window" 0 0 windowsize "$window" "$1" "$2" windowfocus "$window" mousemove 1990 1190 sleep 2
    frames=()
}

# Takes one frame, to be shown for this many hundredths of a second.
frame() {
    import -window "$window" "$scratch/${#frames[@]}.bmp"
    frames+=(-delay "$1" "$scratch/${#frames[@]}.bmp")
}

animation() {
    convert "${frames[@]}" +dither -loop 0 gif:- | gifsicle -O3 --colors 128 > "$assets/$1.gif"
    [ "$(stat -c %s "$assets/$1.gif")" -lt 2000000 ]
}

still() { import -window "$window" png:- | convert - -resize '1440>' +dither -colors 255 "$assets/$1.png"; }

click() { xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.6; }

# Drags through these points, each an x and a y, with a frame at each.
stroke() {
    xdotool mousemove "$1" "$2" sleep 0.3 mousedown 1 sleep 0.3
    while shift 2 && [ $# -gt 0 ]; do xdotool mousemove "$1" "$2" sleep 0.4; frame 35; done
    xdotool mouseup 1 sleep 1
    frame 200
}

stills() {
    open 1440 900 '#busy'
    still window
    open 1920 1080 '#busy?trace=~rho4%20rho4%20mu%20nu%20alpha%20~delta3%20delta%20nu&present'
    still window-error
    open 1440 900 '#amended?window=64&trace=~rho1%20rho1%20alpha%20~rho4%20~delta1'
    sleep 6
    still window-deep
}

first-minute() {
    open 1280 720 '#busy'
    frame 300
    for _ in 4 5 6 7; do xdotool key bracketright sleep 0.8; frame 110; done
    for _ in 6 5 4 3; do xdotool key bracketleft sleep 0.8; frame 20; done
    for _ in $(seq 7); do
        xdotool key period
        for _ in 1 2 3; do frame 16; sleep 0.1; done
        sleep 0.8
        frame 60
    done
    frame 350
    click 1180 62
    xdotool mousemove 1990 1190
    for _ in $(seq 8); do frame 22; sleep 0.2; done
    frame 400
    animation first-minute
}

# Draws `holding` from blank. The grid's squares are 86 points apart.
drawing() {
    open 1200 720 '#busy?edit&window=12'
    click 45 100; click 60 128; frame 120
    click 163 184; click 155 455; frame 70
    click 220 184; click 499 455; frame 100
    stroke 155 455 241 455 327 455 413 455 499 455
    stroke 327 455 327 369 413 369 327 455
    click 155 455; frame 90
    click 328 607; xdotool key 1 Return sleep 1; frame 160
    click 499 455; frame 90
    click 710 554; xdotool key 7 Return sleep 1; frame 450
    animation drawing
}

for name in ${2:-first-minute drawing stills}; do "$name"; done
