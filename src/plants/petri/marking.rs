//! A net's marking, stored so that it costs about what it holds.

/// A marking. Only its net's [`Encoding`] can read it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tokens(Box<[u32]>);

/// How one net stores its markings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// A count for every place.
    Dense,
    /// A place and its count, for each place that has tokens, in the order of the places.
    Sparse,
}

impl Encoding {
    /// Sparse for a large net that begins mostly empty. Dense is quicker for any other.
    pub fn suiting(initial: &[u32]) -> Self {
        let occupied = initial.iter().filter(|&&count| count > 0).count();
        if initial.len() > 64 && occupied * 8 <= initial.len() { Self::Sparse } else { Self::Dense }
    }

    pub fn encode(self, counts: &[u32]) -> Tokens {
        match self {
            Self::Dense => Tokens(counts.into()),
            Self::Sparse => Tokens(
                (0..).zip(counts).filter(|&(_, &count)| count > 0).flat_map(|(place, &count)| [place, count]).collect(),
            ),
        }
    }

    /// How many tokens `place` has.
    #[inline]
    pub fn count(self, tokens: &Tokens, place: usize) -> u32 {
        match self {
            Self::Dense => tokens.0[place],
            Self::Sparse => {
                let (pairs, _) = tokens.0.as_chunks::<2>();
                pairs.binary_search_by_key(&(place as u32), |&[place, _]| place).map_or(0, |found| pairs[found][1])
            }
        }
    }

    /// Each place that has tokens, with its count.
    pub fn occupied(self, tokens: &Tokens) -> Vec<(usize, u32)> {
        match self {
            Self::Dense => tokens.0.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect(),
            Self::Sparse => tokens.0.as_chunks().0.iter().map(|&[place, count]| (place as usize, count)).collect(),
        }
    }

    /// `tokens` with each change added to its place. No count may leave the range of a `u32`.
    #[inline]
    pub fn changed(self, tokens: &Tokens, changes: impl Iterator<Item = (usize, i64)>) -> Tokens {
        let plus = |count: u32, change: i64| (i64::from(count) + change) as u32;
        if self == Self::Dense {
            let mut next = tokens.clone();
            changes.for_each(|(place, change)| next.0[place] = plus(next.0[place], change));
            return next;
        }
        let mut pairs: Vec<[u32; 2]> = tokens.0.as_chunks().0.to_vec();
        for (place, change) in changes {
            match pairs.binary_search_by_key(&(place as u32), |&[place, _]| place) {
                Ok(found) => pairs[found][1] = plus(pairs[found][1], change),
                Err(gap) => pairs.insert(gap, [place as u32, plus(0, change)]),
            }
        }
        pairs.retain(|&[_, count]| count > 0);
        Tokens(pairs.as_flattened().into())
    }
}

impl Tokens {
    /// The memory that the marking owns, with the allocator's overhead.
    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0) + 16
    }
}
