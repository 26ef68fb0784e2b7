//! A user's crate, really built by Cargo outside the checkout.

mod manners;
mod messages;
mod readme;
mod scratch;
