//! The esd CAN module protocol.
