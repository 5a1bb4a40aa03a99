//! Tracing the edge of any set of points, from nothing but a test of whether points lie in it.

use crate::linalg::Vector;

/// Says of each point whether it lies in the set.
pub(in crate::chapters::geometry) type Holds<'a> = &'a dyn Fn(&[Vector]) -> Vec<bool>;

/// Points of the edge, in order, with the set on their left. A closed one ends as it begins.
pub(in crate::chapters::geometry) type Chain = Vec<Vector>;

/// Between each point inside and its partner outside, the last point that is inside.
fn crossings(mut pairs: Vec<[Vector; 2]>, holds: Holds, halvings: usize) -> Vec<Vector> {
    for _ in 0..halvings {
        let middles = Vec::from_iter(pairs.iter().map(|&[inside, outside]| (inside + outside) * 0.5));
        for ((pair, middle), is_inside) in pairs.iter_mut().zip(&middles).zip(holds(&middles)) {
            pair[usize::from(!is_inside)] = *middle;
        }
    }
    pairs.into_iter().map(|[inside, _]| inside).collect()
}

/// Marching squares on a grid of `points` that is `width` wide, row after row upwards. `None` if the edge crosses more than `most` lines.
pub(in crate::chapters::geometry) fn chains(
    points: &[Vector],
    width: usize,
    inside: &[bool],
    holds: Holds,
    halvings: usize,
    most: usize,
) -> Option<Vec<Chain>> {
    // A line of the grid has the number 2·(its first point's), and one more if it is upright.
    let (mut next, mut is_reached) = (vec![usize::MAX; 2 * points.len()], vec![false; 2 * points.len()]);
    for cell in (0..points.len() - width).filter(|cell| cell % width + 1 < width) {
        let corners = [cell, cell + 1, cell + 1 + width, cell + width].map(|corner| inside[corner]);
        let sides = [2 * cell, 2 * (cell + 1) + 1, 2 * (cell + width), 2 * cell + 1];
        for exit in (0..4).filter(|&side| corners[side] && !corners[(side + 1) % 4]) {
            let entry = (exit + 1..exit + 4).find(|side| corners[(side + 1) % 4]).unwrap_or(exit) % 4;
            (next[sides[exit]], is_reached[sides[entry]]) = (sides[entry], true);
        }
    }
    let crossed = Vec::from_iter((0..next.len()).filter(|&line| next[line] != usize::MAX || is_reached[line]));
    if crossed.len() > most {
        return None;
    }
    let pair = |&line: &usize| {
        let ends = [line / 2, line / 2 + if line % 2 == 1 { width } else { 1 }];
        (if inside[ends[0]] { ends } else { [ends[1], ends[0]] }).map(|end| points[end])
    };
    let places = crossings(crossed.iter().map(pair).collect(), holds, halvings);
    let mut chains = Vec::new();
    // The open chains first, each from its beginning.
    for &first in crossed.iter().filter(|&&line| !is_reached[line]).chain(&crossed) {
        let lines = std::iter::successors(Some(first), |&line| {
            Some(std::mem::replace(&mut next[line], usize::MAX)).filter(|&line| line != usize::MAX)
        });
        let chain: Chain = lines.map(|line| places[crossed.partition_point(|&other| other < line)]).collect();
        chains.extend((chain.len() > 1).then_some(chain));
    }
    Some(chains)
}

/// Adds the edge's point beside the middle of each link, and goes on with the halves while `is_coarse` says so of a link's
/// two ends and that point. It stops at about `most` points.
pub(in crate::chapters::geometry) fn refine(
    chains: &mut [Chain],
    holds: Holds,
    halvings: usize,
    most: usize,
    is_coarse: &dyn Fn([Vector; 3]) -> bool,
) {
    const LEVELS: usize = 64;
    let mut open = Vec::from_iter(chains.iter().map(|chain| vec![true; chain.len() - 1]));
    for _ in 0..LEVELS {
        let links =
            chains.iter().zip(&open).flat_map(|(chain, open)| chain.windows(2).zip(open).filter(|(_, open)| **open));
        let links = Vec::from_iter(links.map(|(link, _)| ((link[0] + link[1]) * 0.5, (link[1] - link[0]).left())));
        if links.is_empty() || links.len() + chains.iter().map(Vec::len).sum::<usize>() > most {
            return;
        }
        let middles = Vec::from_iter(links.iter().map(|(middle, _)| *middle));
        let (is_inside, mut pairs) = (holds(&middles), Vec::from_iter(middles.iter().map(|&middle| [middle; 2])));
        // A sharp corner lies further out than the link is long.
        for reach in [4.0, 0.75, 0.1] {
            let ends = Vec::from_iter(
                links
                    .iter()
                    .zip(&is_inside)
                    .map(|(&(middle, inwards), &is_inside)| middle + inwards * if is_inside { -reach } else { reach }),
            );
            for (at, _) in holds(&ends).into_iter().enumerate().filter(|&(at, own)| own != is_inside[at]) {
                pairs[at][usize::from(is_inside[at])] = ends[at];
            }
        }
        let mut found =
            Vec::from_iter(pairs.iter().map(|[a, b]| a != b)).into_iter().zip(crossings(pairs, holds, halvings));
        for (chain, open) in chains.iter_mut().zip(&mut open) {
            let (mut longer, mut still_open) = (vec![chain[0]], Vec::new());
            for (link, &is_open) in chain.windows(2).zip(&*open) {
                let point =
                    is_open.then(|| found.next()).flatten().and_then(|(is_found, point)| is_found.then_some(point));
                let point = point.filter(|&point| is_coarse([link[0], point, link[1]]));
                longer.extend(point.into_iter().chain([link[1]]));
                still_open.extend(if point.is_some() { &[true, true][..] } else { &[false] });
            }
            (*chain, *open) = (longer, still_open);
        }
    }
}
