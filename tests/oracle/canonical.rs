//! Takes a graph, gives its live part and a text by which to compare it.

use std::collections::BTreeSet;

use super::graph::{Graph, Id, Node};

impl Graph<'_> {
    pub fn reached_from(&self, starts: &[Id]) -> BTreeSet<Id> {
        let (mut reached, mut work) = (BTreeSet::new(), starts.to_vec());
        while let Some(at) = work.pop() {
            if reached.insert(self.find(at)) {
                work.extend(self.node(at).arcs.values());
            }
        }
        reached
    }

    /// The nodes under the root, and those of the appends that are connected with them.
    pub fn live_nodes(&self) -> BTreeSet<Id> {
        let mut live = self.reached_from(&[self.root]);
        for _ in &self.appends {
            for append in &self.appends {
                let lists = self.reached_from(append);
                if !lists.is_disjoint(&live) {
                    live.extend(lists);
                }
            }
        }
        live
    }

    /// Without the nodes and appends that are not live.
    pub fn trimmed(&self) -> Self {
        let live = Vec::from_iter(self.live_nodes());
        let number = |at: Id| live.binary_search(&self.find(at)).ok();
        let mut nodes: Vec<Node> = live.iter().map(|&at| self.nodes[at].clone()).collect();
        for target in nodes.iter_mut().flat_map(|node| node.arcs.values_mut()) {
            *target = number(*target).unwrap();
        }
        let renumber =
            |&[front, back, whole]: &[Id; 3]| Some([number(front)?, number(back)?, number(whole)?]);
        Graph {
            signature: self.signature,
            nodes,
            root: number(self.root).unwrap(),
            appends: self.appends.iter().filter_map(renumber).collect(),
        }
    }

    /// The same text for equal trimmed structures. Each node has its number after its type.
    pub fn canonical(&self) -> String {
        let mut shown = Vec::new();
        self.show(self.root, &mut shown) + &self.show_appends(&self.appends, &shown)
    }

    fn show(&self, at: Id, shown: &mut Vec<Id>) -> String {
        let (at, node) = (self.find(at), self.node(at));
        if let Some(number) = shown.iter().position(|&other| other == at) {
            return format!("#{number}");
        }
        let mut text = match &node.text {
            Some(text) => format!("{text:?}:{}", shown.len()),
            None => format!("{}:{}", self.signature.name(node.ty), shown.len()),
        };
        shown.push(at);
        if !node.arcs.is_empty() {
            let arc = |(feature, &value)| format!("{feature} {}", self.show(value, shown));
            text += &format!("[{}]", Vec::from_iter(node.arcs.iter().map(arc)).join(", "));
        }
        text
    }

    /// The order of appends means nothing, so this takes the one that gives the least text.
    fn show_appends(&self, appends: &[[Id; 3]], shown: &[Id]) -> String {
        let show = |(index, append): (usize, &[Id; 3])| {
            let mut shown = shown.to_vec();
            let [front, back, whole] = append.map(|list| self.show(list, &mut shown));
            let is_detached = ![&front, &back, &whole]
                .iter()
                .any(|text| text.contains('#'));
            let text = format!("; {front} ++ {back} = {whole}");
            ((is_detached, text), index, shown)
        };
        let candidates: Vec<_> = appends.iter().enumerate().map(show).collect();
        let least = candidates.iter().map(|candidate| &candidate.0).min();
        let ties = candidates.iter().filter(|each| Some(&each.0) == least);
        ties.map(|((_, text), index, shown)| {
            let others = [&appends[..*index], &appends[index + 1..]].concat();
            text.clone() + &self.show_appends(&others, shown)
        })
        .min()
        .unwrap_or_default()
    }
}
