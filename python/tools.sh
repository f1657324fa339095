# Sourced in python/. It installs what a Debian machine with Rust and Python lacks, and enters python/.venv.
../.ci/install m4 make
if [ ! -x .venv/bin/pip ]; then
    python3 -c 'import ensurepip' 2>/dev/null || ../.ci/install python3-venv
    echo "Making the virtual environment python/.venv"
    python3 -m venv .venv
fi
export VIRTUAL_ENV=$PWD/.venv PATH=$PWD/.venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
if ! cmp -s requirements-check.txt .venv/installed.txt; then
    echo "Installing the tools of python/requirements-check.txt"
    pip install --quiet --no-compile --requirement requirements-check.txt
    cp requirements-check.txt .venv/installed.txt
fi
