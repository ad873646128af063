//! The PEAK PCAN-LIN protocol.
