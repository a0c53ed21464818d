//! Reads polynomial equations as people type them, with located errors.
