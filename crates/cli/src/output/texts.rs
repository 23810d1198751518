//! Texts for the cells of a table that are not the labels of one graph.

use std::collections::HashMap;

use anyhow::Result;
use semigraph::io::Labels;

#[derive(Debug, Default)]
pub(crate) struct Texts {
    numbers: HashMap<String, u32>,
}

impl Texts {
    /// The number of a text among the labels.
    pub(crate) fn number(&mut self, text: &str) -> u32 {
        let next = self.numbers.len() as u32;
        *self.numbers.entry(text.to_owned()).or_insert(next)
    }

    pub(crate) fn into_labels(self) -> Result<Labels> {
        let mut texts = vec![""; self.numbers.len()];
        self.numbers.iter().for_each(|(text, &number)| texts[number as usize] = text);
        Ok(Labels::from_names(texts)?)
    }
}
