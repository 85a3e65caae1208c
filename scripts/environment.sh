# Sourced by the scripts beside it. `enter EXTRAS` makes a virtual environment in the checkout,
# installs the package there with those extras besides the tools, and activates it.

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

fail() {
    echo "$1" >&2
    exit 2
}

has_ros() {
    [[ -n "${ROS_DISTRO:-}" ]] && "${PYTHON:-python3}" -c 'import rclpy' 2>/dev/null
}

venv_folder() {
    if has_ros; then echo "$root/.venv-$ROS_DISTRO"; else echo "$root/.venv"; fi
}

enter() {
    local python="${PYTHON:-python3}" venv extras="all" options=() pins=()
    venv="$(venv_folder)"
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null ||
        fail "Python 3.10 or later is needed: set PYTHON to one."

    if has_ros; then
        # A sourced ROS installation, whose messages were built against the system's numpy.
        extras="tools" options=(--system-site-packages)
        export PYTHONPATH="$root${PYTHONPATH:+:$PYTHONPATH}" # ahead of a copy that colcon built
        if "$python" -c 'import numpy, sys; sys.exit(numpy.__version__ >= "2")' 2>/dev/null; then
            pins+=("numpy<2")
        fi
    fi
    extras="$extras${1:+,$1}"

    # Two pips in one environment corrupt it.
    mkdir -p "$venv"
    exec 9>>"$venv/installing"
    flock --nonblock 9 || { echo "Waiting for another installation into $venv." >&2 && flock 9; }

    local stamp="$venv/installed-$extras" wanted
    wanted="$root $(cksum <"$root/setup.py")"
    if [[ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]] || ! "$venv/bin/python" -c ''; then
        echo "Installing into $venv. This takes a few minutes, once." >&2
        "$python" -m venv ${options[@]+"${options[@]}"} "$venv" ||
            fail "Could not make $venv. On Debian and Ubuntu: apt install python3-venv"
        if ! "$venv/bin/python" -m pip install --no-compile --editable "$root[$extras]" \
            ${pins[@]+"${pins[@]}"} >"$venv/pip.log" 2>&1; then
            tail -n 20 "$venv/pip.log" >&2
            fail "pip failed. Its log is $venv/pip.log"
        fi
        echo "$wanted" >"$stamp"
    fi
    exec 9>&-
    unset PYTHONDONTWRITEBYTECODE # pip, to be quick, left the byte code for Python to write
    export VIRTUAL_ENV="$venv" PATH="$venv/bin:$PATH"
}
