#!/usr/bin/env bash
# Installs pdmtp without extras outside the checkout, from a wheel and from the last commit's git
# URL, and runs the README's examples and the demo there; then, with the extras, the manual's.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

.venv/bin/python -m build --outdir "$scratch" . >"$scratch/build.log" 2>&1 ||
    { cat "$scratch/build.log"; exit 1; }
wheel=$(echo "$scratch"/*.whl)
echo "The wheel has $(wc -c <"$wheel") bytes."
test "$(wc -c <"$wheel")" -lt 3000000

"${1:-python3}" -m venv "$scratch/env"
cd "$scratch"
for source in "$wheel" "git+file://$root"; do
    env/bin/pip install --quiet --disable-pip-version-check "$source"
    test -f env/lib/python*/site-packages/pdmtp/py.typed
    env/bin/python -m doctest -o NORMALIZE_WHITESPACE -o ELLIPSIS "$root/README.md"
    env/bin/pdmtp demo >/dev/null
    env/bin/pip uninstall --quiet --yes pdmtp
done
env/bin/pip install --quiet --disable-pip-version-check "$wheel[all]"
for page in "$root"/docs/*.md; do
    MPLBACKEND=agg env/bin/python -m doctest -o NORMALIZE_WHITESPACE -o ELLIPSIS "$page"
done
echo "Both installations work."
