//! The README shows real YAML, and no page links to nothing.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The anchor by which a link names a heading.
pub fn slug(heading: &str) -> String {
    heading.trim_start_matches(['#', ' ']).to_lowercase().replace(',', "").replace(' ', "-")
}

#[test]
fn the_readmes_yaml_is_part_of_a_shipped_spec() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let (yaml, _) = readme.split_once("```yaml\n").unwrap().1.split_once("```").unwrap();
    assert!(cmdwire_specs::MACH_ETH.text.contains(yaml));
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let entries = ["docs", "docs/spec"].into_iter().flat_map(|folder| fs::read_dir(root().join(folder)).unwrap());
    let pages = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    for page in pages.chain(["README.md", "specs/examples/README.md"].map(|page| root().join(page))) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = fs::read_to_string(target).unwrap_or_else(|_| panic!("{}: {link}", page.display()));
            let has_heading = target.lines().any(|line| line.starts_with('#') && slug(line) == anchor);
            assert!(anchor.is_empty() || has_heading, "{}: {link}", page.display());
        }
    }
}
