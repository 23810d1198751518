//! The links between documents, from their words, names and citations: section 7.3.1 of Kepner and
//! Gilbert's book.

use std::collections::{HashMap, HashSet};

use semigraph_io::internal::Documents;
use semigraph_io::{Labels, Note};
use semigraph_sparse::internal::threads;

/// What a column of a table of documents holds, and so how it links them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DocumentColumn {
    /// Text. A link is the cosine of two tf-idf vectors, if that is above the threshold.
    Words,
    /// Names parted by semicolons, such as authors. A link is the number of shared names, over the
    /// geometric mean of the lengths of the two lists.
    Names,
    /// The ids of the documents that it cites, parted by semicolons. A link is 2.
    Citations,
}

/// The book's figures. Citations are few, so they count double.
pub(crate) const THRESHOLD: f64 = 0.2;
const CITATION: f64 = 2.0;

/// English words that say nothing of a subject.
const STOP_WORDS: &str = "a about after all also an and any are as at be been between both but by \
    can could do does each for from had has have he her his how i if in into is it its may more \
    most no not of on only or other our over s she should so some such than that the their them \
    then there these they this those through to under us was we were what when where which while \
    who will with would you your";

/// Its source, its target and its value.
type Link = (u32, u32, f64);
/// A sparse vector, in ascending order of its indices.
type Sparse = Vec<(u32, f64)>;

/// The entries of the tensor, with a link type for each column.
pub(crate) fn entries(
    documents: &mut Documents,
    contents: &[DocumentColumn],
    threshold: f64,
) -> Vec<([u32; 3], f64)> {
    let mut entries = Vec::new();
    for (link_type, (cells, content)) in (0..).zip(documents.columns.iter().zip(contents)) {
        let name = documents.names.get(link_type);
        let mut note = |text: &str| documents.notes.push(Note::new(format!("{name:?} {text}")));
        let links = match content {
            DocumentColumn::Words => cosines(&tf_idf(cells), threshold),
            DocumentColumn::Names => cosines(&name_vectors(cells, &mut note), 0.0),
            DocumentColumn::Citations => citations(cells, &documents.labels, &mut note),
        };
        if links.is_empty() {
            note("links no two documents");
        }
        entries.extend(links.into_iter().map(|(from, to, value)| ([from, to, link_type], value)));
    }
    entries
}

fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(';').map(str::trim).filter(|item| !item.is_empty())
}

/// How often each term comes in one document. Terms are numbered as they first come in any.
fn frequencies(terms: Vec<String>, numbers: &mut HashMap<String, u32>) -> Sparse {
    let mut numbered = Vec::new();
    for term in terms {
        let next = numbers.len() as u32;
        numbered.push(*numbers.entry(term).or_insert(next));
    }
    numbered.sort_unstable();
    numbered.chunk_by(u32::eq).map(|run| (run[0], run.len() as f64)).collect()
}

/// f log₂(N / Nᵢ) for a word that comes f times in a document, and in Nᵢ of all N.
fn tf_idf(cells: &[String]) -> Vec<Sparse> {
    let (stop_words, mut numbers) =
        (HashSet::<_>::from_iter(STOP_WORDS.split(' ')), HashMap::new());
    let mut vectors = Vec::new();
    for cell in cells {
        let words = cell.split(|letter: char| !letter.is_alphanumeric());
        let words = words.filter(|word| word.starts_with(char::is_alphabetic));
        let words = words.map(str::to_lowercase).filter(|word| !stop_words.contains(&**word));
        vectors.push(frequencies(words.collect(), &mut numbers));
    }
    let mut having = vec![0.0; numbers.len()];
    vectors.iter().flatten().for_each(|&(word, _)| having[word as usize] += 1.0);
    for (word, weight) in vectors.iter_mut().flatten() {
        *weight *= libm::log2(cells.len() as f64 / having[*word as usize]);
    }
    vectors.iter_mut().for_each(|vector| vector.retain(|&(_, weight)| weight > 0.0));
    vectors
}

/// 1 for each name that a document lists.
fn name_vectors(cells: &[String], note: &mut dyn FnMut(&str)) -> Vec<Sparse> {
    let count = |marks: &[&str]| {
        cells.iter().filter(|cell| marks.iter().any(|mark| cell.contains(mark))).count()
    };
    // A tenth of the rows, so that one odd name neither raises the doubt nor settles it.
    if 10 * count(&[",", "|", " and "]) > cells.len() && 10 * count(&[";"]) < cells.len() {
        note("may list several names in a cell, but only semicolons part them");
    }
    let mut numbers = HashMap::new();
    let vector = |cell: &String| {
        let names = frequencies(items(cell).map(str::to_lowercase).collect(), &mut numbers);
        names.into_iter().map(|(name, _)| (name, 1.0)).collect()
    };
    cells.iter().map(vector).collect()
}

/// The entries of TᵀT off its diagonal and above a threshold, where T has the vectors at length 1.
///
/// The product is nearly dense, so each row is cut down as soon as it is made.
fn cosines(vectors: &[Sparse], threshold: f64) -> Vec<Link> {
    let length = |vector: &Sparse| vector.iter().map(|it| it.1 * it.1).sum::<f64>().sqrt();
    let lengths: Vec<f64> = vectors.iter().map(length).collect();
    let terms = vectors.iter().flatten().map(|it| it.0 as usize + 1).max().unwrap_or(0);
    let mut by_term = vec![Sparse::new(); terms];
    for (document, vector) in (0..).zip(vectors) {
        vector.iter().for_each(|&(term, weight)| by_term[term as usize].push((document, weight)));
    }
    let row = |sums: &mut Vec<f64>, from: usize| {
        let (mut touched, mut links) = (Vec::new(), Vec::new());
        for &(term, weight) in &vectors[from] {
            for &(to, other) in &by_term[term as usize] {
                if sums[to as usize] == 0.0 {
                    touched.push(to as usize);
                }
                sums[to as usize] += weight * other;
            }
        }
        for to in touched {
            let cosine = std::mem::take(&mut sums[to]) / (lengths[from] * lengths[to]);
            if to != from && cosine > threshold {
                links.push((from as u32, to as u32, cosine));
            }
        }
        links
    };
    threads::map_with(0..vectors.len(), || vec![0.0; vectors.len()], row).concat()
}

fn citations(cells: &[String], labels: &Labels, note: &mut dyn FnMut(&str)) -> Vec<Link> {
    let (mut links, mut outside) = (Vec::new(), Vec::new());
    for (from, cell) in (0..).zip(cells) {
        let mut cited = Vec::new();
        for id in items(cell) {
            match labels.find(id) {
                Some(to) => cited.push(to),
                None => outside.push(id),
            }
        }
        cited.sort_unstable();
        cited.dedup();
        links.extend(cited.into_iter().map(|to| (from, to, CITATION)));
    }
    if let Some(first) = outside.first() {
        let count = outside.len();
        note(&format!("cites ids that the table lacks ({count} skipped), such as {first:?}"));
    }
    links
}
