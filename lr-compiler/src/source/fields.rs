//! Values as text, one after the other: each is its length, a line feed, and itself.

use std::fmt::Display;
use std::str::FromStr;

#[derive(Default)]
pub struct FieldWriter(pub String);

impl FieldWriter {
    pub fn put(&mut self, value: impl Display) {
        let text = value.to_string();
        self.0 += &format!("{}\n{text}", text.len());
    }

    pub fn put_all(&mut self, values: impl IntoIterator<Item: Display>) {
        let values = Vec::from_iter(values);
        self.put(values.len());
        values.into_iter().for_each(|value| self.put(value));
    }
}

/// Each method gives `None` if the text is not what a writer made.
pub struct FieldReader<'t>(pub &'t str);

impl FieldReader<'_> {
    pub fn take<T: FromStr>(&mut self) -> Option<T> {
        let (length, rest) = self.0.split_once('\n')?;
        let (text, rest) = rest.split_at_checked(length.parse().ok()?)?;
        self.0 = rest;
        text.parse().ok()
    }

    pub fn take_all<T: FromStr>(&mut self) -> Option<Vec<T>> {
        self.take_each(Self::take)
    }

    /// Takes a count, and then that many items.
    pub fn take_each<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.take::<usize>()?).map(|_| item(self)).collect()
    }
}
