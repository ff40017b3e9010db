//! What is worked out from results, or to check them against.
