"""Files on their way in: the preview that every area shares, and the choices that a workspace remembers."""
