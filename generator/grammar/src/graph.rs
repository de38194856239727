//! Walks over graphs given as lists of successors. None recurses.

use crate::collect::{CollectVec, PushAll};

/// The strongly connected components (Tarjan), each sorted, and each before any that leads to it.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For an open node, the lowest place on `open` (from 1) that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        let mut path = vec![(root, open.len(), 0)];
        while let Some((node, place, next_edge)) = path.pop() {
            match edges[node].get(next_edge) {
                Some(&next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push_all([(node, place, next_edge), (next, open.len(), 0)]);
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    path.push((node, place, next_edge + 1));
                }
                None if low[node] == place => {
                    let mut members = open.split_off(place - 1);
                    members.iter().for_each(|&member| low[member] = DONE);
                    members.sort_unstable();
                    found.push(members);
                }
                None => {}
            }
        }
    }
    found
}

/// The components that hold a cycle.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = components(edges);
    found.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    found
}

/// For each of `count` nodes, which of the groups holds it.
pub fn membership(groups: &[Vec<usize>], count: usize) -> Vec<Option<usize>> {
    let mut group_of = vec![None; count];
    for (group, members) in groups.iter().enumerate() {
        members.iter().for_each(|&member| group_of[member] = Some(group));
    }
    group_of
}

/// A shortest path, with both its ends.
pub fn path(edges: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut came_from = vec![None; edges.len()];
    let (mut queue, mut done) = (vec![from], 0);
    while let Some(&node) = queue.get(done) {
        done += 1;
        if node == to {
            let back = |&node: &usize| came_from[node];
            let mut path = std::iter::successors(Some(to), back).collect_vec();
            path.reverse();
            return Some(path);
        }
        for &next in &edges[node] {
            if next != from && came_from[next].is_none() {
                came_from[next] = Some(node);
                queue.push(next);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_before_those_that_lead_to_them() {
        let edges = [vec![1], vec![2, 3], vec![0], vec![4], vec![3], vec![4]];
        assert_eq!(components(&edges), [vec![3, 4], vec![0, 1, 2], vec![5]]);
        assert_eq!(cycles(&edges).len(), 2);
        assert_eq!(path(&edges, 2, 4), Some(vec![2, 0, 1, 3, 4]));
        assert_eq!(path(&edges, 3, 0), None);
    }
}
