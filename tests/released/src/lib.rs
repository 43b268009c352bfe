//! Programs written against released versions of bindwise. They are only ever added to: see `README.md`.

#[cfg(all(test, feature = "languages"))]
mod languages;
