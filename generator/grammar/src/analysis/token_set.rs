//! A set of tokens, one bit each.

use crate::lower::TokenId;

#[derive(Clone, Debug, Default)]
pub struct TokenSet {
    /// Grows on demand.
    words: Vec<u64>,
}

impl TokenSet {
    pub fn insert(&mut self, token: TokenId) {
        let word = token.index() / 64;
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        self.words[word] |= 1 << (token.0 % 64);
    }

    pub fn contains(&self, token: TokenId) -> bool {
        let word = token.0 as usize / 64;
        word < self.words.len() && self.words[word] >> (token.0 % 64) & 1 == 1
    }

    pub fn add_all(&mut self, other: &Self) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        // Indexed `while` loops: iterators cost several calls a step in an unoptimised macro.
        let (ours, theirs, mut at) = (&mut self.words[..], &other.words[..], 0);
        while at < theirs.len() {
            ours[at] |= theirs[at];
            at += 1;
        }
    }

    pub fn common(&self, other: &Self) -> Self {
        let mut words = self.words[..self.words.len().min(other.words.len())].to_vec();
        let (ours, theirs, mut at) = (&mut words[..], &other.words[..], 0);
        while at < ours.len() {
            ours[at] &= theirs[at];
            at += 1;
        }
        Self { words }
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.words.clone();
        let (ours, theirs, mut at) = (&mut words[..], &other.words[..], 0);
        while at < ours.len() && at < theirs.len() {
            ours[at] &= !theirs[at];
            at += 1;
        }
        Self { words }
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.common(other).words.iter().any(|&word| word != 0)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.without(other).count() == 0
    }

    /// In ascending order.
    pub fn tokens(&self) -> Vec<TokenId> {
        let (mut tokens, words, mut at) = (Vec::new(), &self.words[..], 0);
        while at < words.len() {
            let mut word = words[at];
            while word != 0 {
                tokens.push(TokenId(at as u32 * 64 + word.trailing_zeros()));
                word &= word - 1;
            }
            at += 1;
        }
        tokens
    }
}

/// Adds to each node's set those of all the nodes that it leads to.
pub fn gather(sets: &mut [TokenSet], edges: &[Vec<usize>]) {
    for members in crate::graph::components(edges) {
        let mut all = TokenSet::default();
        for &member in &members {
            all.add_all(&sets[member]);
            edges[member].iter().for_each(|&next| all.add_all(&sets[next]));
        }
        members.iter().for_each(|&member| sets[member] = all.clone());
    }
}
