"""Runs a program within a time limit."""

import subprocess


def run(command, folder, seconds):
    """Returns the exit code, or None if time ran out, and all that it printed."""
    with subprocess.Popen(
        [str(word) for word in command],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as child:
        try:
            output = child.communicate(timeout=seconds)[0]
            return child.returncode, output
        except subprocess.TimeoutExpired:
            child.terminate()  # which lets eccsim end its own children
            try:
                child.wait(10)
            except subprocess.TimeoutExpired:
                child.kill()
            return None, f"no end within {seconds} s"


def last_line(output):
    return output.strip().rpartition("\n")[2]
