//! The derives of cmdwire.
