# shellcheck shell=bash
# Shared by local-farm and local-servers. Each process NAME has NAME.pid, NAME.log and perhaps NAME.port in the farm's folder.

fail() {
  echo "error: $*" >&2
  exit 1
}

usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
  exit 2
}

open_folder() {
  mkdir -p "$1"
  dir=$(cd "$1" && pwd -P)
}

# A process's state and start time. Its name comes before them in the file, and may hold spaces.
state_of() { sed 's/.*) //' "/proc/$1/stat" 2>/dev/null | cut -d ' ' -f 1,20; }

is_alive() { [ -n "$1" ] && [[ $(state_of "$1") == [^ZX]* ]]; }

# The start time tells our process from a stranger that got its id after a reboot.
record() {
  echo "$2" >"$dir/$1.pid"
  state_of "$2" | cut -d ' ' -f 2 >"$dir/$1.since" || true
}

is_running() {
  local pid
  pid=$(cat "$dir/$1.pid" 2>/dev/null) && is_alive "$pid" && [ "$(state_of "$pid" | cut -d ' ' -f 2)" = "$(cat "$dir/$1.since")" ]
}

is_listening() { grep -qsi ":$(printf %04X "$1") 0*:0000 0A" /proc/net/tcp /proc/net/tcp6; }

# A free port below the range that clients use. It is kept, so that a restarted process comes back at the same address.
port_of() {
  local port
  while [ ! -s "$dir/$1.port" ]; do
    port=$((20000 + SRANDOM % 12000))
    is_listening "$port" || grep -qsx "$port" "$dir"/*.port || echo "$port" >"$dir/$1.port"
  done
  cat "$dir/$1.port"
}

launch() {
  setsid "${@:2}" </dev/null >>"$dir/$1.log" 2>&1 &
  record "$1" $!
}

# Waits until a command succeeds, for as long as the process lives and at most two minutes.
await() {
  for _ in $(seq 1200); do
    "${@:2}" && return
    is_running "$1" || break
    sleep 0.1
  done
  fail "$1 did not start. The end of $dir/$1.log: $(tail -n 5 "$dir/$1.log")"
}

# Sends a signal to processes, and kills those that are still there after half a minute.
stop() {
  local name
  for name in "${@:2}"; do
    ! is_running "$name" || kill "-$1" "$(cat "$dir/$name.pid")"
  done
  for name in "${@:2}"; do
    for _ in $(seq 300); do
      is_running "$name" || break
      sleep 0.1
    done
    ! is_running "$name" || kill -KILL "$(cat "$dir/$name.pid")"
    rm -f "$dir/$name.pid" "$dir/$name.since"
  done
}
