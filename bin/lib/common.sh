# What the packaging scripts share. Sourcing it sets $root and $work, a folder removed on exit.
# Status 1 means that a check failed, and 2 that it could not be made.
set -euo pipefail

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
jar=${JAVA_HOME:+$JAVA_HOME/bin/}jar

# fail STATUS MESSAGE
fail() {
  echo "${0##*/}: $2" >&2
  exit "$1"
}

# maven FOLDER ARGUMENT...: runs Maven there, and shows its output only if it fails.
maven() {
  local folder=$1
  shift
  (cd "$folder" && mvn -B -q -Dstyle.color=never "$@") >"$work/maven.log" 2>&1 </dev/null || {
    tail -n 40 "$work/maven.log" >&2
    fail 2 "this failed in $folder: mvn $*"
  }
}

# copy_checkout FOLDER: copies the checkout as it is now, with uncommitted changes.
copy_checkout() {
  mkdir -p "$1"
  (cd "$root" && tar -cf - --exclude target --exclude .git .) | tar -xf - -C "$1"
}

# The published modules of the checkout in a folder, in the form that mvn -pl takes.
published_modules() {
  (cd "$1" && printf '%s\n' guardrails-* | paste -s -d , -)
}
