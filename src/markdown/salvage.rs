//! Finds blocks by the look of their fences alone.
//!
//! CommonMark overlooks a block that is indented too far, or that follows a fence which was left open. A person does
//! not, and a student should not lose an answer in that way.

use super::block::{Block, content_of};
use super::fence::Fence;

struct FenceLine<'a> {
    line: usize,
    fence: Fence<'a>,
}

/// The blocks of these kinds that a person would see, wherever they stand.
pub(crate) fn salvage(lines: &[&str], kinds: &[&str]) -> Vec<Block> {
    let mut fences = Vec::new();
    for (line, text) in lines.iter().enumerate() {
        if let Some(fence) = Fence::on(text) {
            fences.push(FenceLine { line, fence });
        }
    }
    let mut blocks = Vec::new();
    for (position, opening) in fences.iter().enumerate() {
        if !opening.fence.is_of(kinds) {
            continue;
        }
        let ending = ending_fence(&opening.fence, &fences[position + 1..], kinds);
        let end = ending.map_or(lines.len(), |ending| ending.line);
        let content = content_of(&lines[opening.line + 1..end], &opening.fence.margin());
        let is_closed = ending.is_some_and(|ending| ending.fence.is_bare());
        blocks.push(Block { is_closed, ..Block::new(&opening.fence, opening.line, content) });
    }
    blocks
}

/// The fence that closes `opening`. If the next block starts before there is one, the block ends at the very next
/// fence, whatever that looks like.
fn ending_fence<'a>(opening: &Fence, later: &'a [FenceLine], kinds: &[&str]) -> Option<&'a FenceLine<'a>> {
    for candidate in later {
        if candidate.fence.is_of(kinds) {
            break;
        }
        if candidate.fence.is_bare() && candidate.fence.marker.starts_with(opening.marker) {
            return Some(candidate);
        }
    }
    later.first()
}
