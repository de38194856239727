//! Token patterns in, a DFA out.
