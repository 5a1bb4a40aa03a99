/// The nonzero entries of a vector, kept so that products can skip its zeros.
#[derive(Debug, Clone)]
pub struct Support {
    /// One bit for each entry, set where it is nonzero.
    pub(super) bits: Vec<u64>,
    /// Increasing, and below `values.len()`.
    indices: Vec<u32>,
    values: Vec<f64>,
    /// How many entries are listed, or `None` when the vector is not known to be sparse.
    listed: Option<usize>,
}

/// Past a third, gathering single entries is slower than a SIMD pass over all of them.
#[inline(always)]
fn is_sparse(nonzeros: usize, length: usize) -> bool {
    3 * nonzeros <= length
}

impl Support {
    /// Room for a vector of `dimension` entries, about which nothing is known yet.
    pub fn new(dimension: usize) -> Self {
        let bits = vec![0; dimension.div_ceil(64)];
        Self { bits, indices: vec![0; dimension], values: vec![0.0; dimension], listed: None }
    }

    /// Forgets the entries, after the vector has changed.
    pub fn forget(&mut self) {
        self.listed = None;
    }

    /// The indices and values of the nonzero entries, if they are few enough to be worth using.
    pub fn entries(&self) -> Option<(&[u32], &[f64])> {
        self.listed.map(|count| (&self.indices[..count], &self.values[..count]))
    }

    /// Describes `part`, of a vector with this many `nonzeros` in its `length`. It is listed if the whole would be.
    pub(crate) fn describe_part(&mut self, part: &[f64], nonzeros: usize, length: usize) {
        self.bits.resize(part.len().div_ceil(64), 0);
        self.indices.resize(part.len(), 0);
        self.values.resize(part.len(), 0.0);
        self.listed = is_sparse(nonzeros, length).then(|| {
            part.iter().zip(0..).fold(0, |count, (&value, index)| {
                (self.indices[count], self.values[count]) = (index, value);
                count + usize::from(value != 0.0)
            })
        });
    }

    /// Lists the entries of `x` that `bits` marks.
    #[inline(always)]
    pub(super) fn collect(&mut self, x: &[f64]) {
        let count: usize = self.bits.iter().map(|word| word.count_ones() as usize).sum();
        self.listed = is_sparse(count, x.len()).then_some(count);
        if self.listed.is_none() {
            return;
        }
        let mut slots = self.indices.iter_mut().zip(&mut self.values);
        for (word, &bits) in self.bits.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let index = 64 * word + bits.trailing_zeros() as usize;
                if let Some((slot, value)) = slots.next() {
                    (*slot, *value) = (index as u32, x[index]);
                }
                bits &= bits - 1;
            }
        }
    }
}
