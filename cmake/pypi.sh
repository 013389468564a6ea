#!/usr/bin/env bash
# Installs one pinned tool from PyPI in a virtual environment of its own under the build folder,
# and prints that environment's bin folder: pypi.sh BUILD_DIR NAME==VERSION
set -euo pipefail
environment=$(realpath -m "$1/pypi/${2/==/-}")
if [[ ! -e $environment/installed ]]; then
  if [[ ${INSTALL_PACKAGES:-yes} != yes ]]; then
    echo "Missing: $2 from PyPI. Run make without INSTALL_PACKAGES=no." >&2
    exit 2
  fi
  "$(dirname "$0")/setup.sh" python >&2
  echo "Installing $2 from PyPI into $environment" >&2
  python3 -m venv --clear "$environment" >&2
  "$environment/bin/python" -m pip install --quiet --disable-pip-version-check "$2" >&2
  touch "$environment/installed"
fi
echo "$environment/bin"
