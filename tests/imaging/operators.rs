//! The blur, the scan, the phantoms and resizing.

use bregman_lab::chapters::imaging::{Scan, phantom, picture};
use bregman_lab::formats::FileStore;
use bregman_lab::lab::Files;
use bregman_lab::linalg::blur::{Blur, Filter};
use bregman_lab::linalg::{Dense, Matrix, Operator, dot};
use bregman_lab::random::Random;
use proptest::prelude::*;

use crate::common::cases;
use crate::{assert_close, numbers, reference};

#[test]
fn blurs_match_scipy() {
    let stored = &reference()["deblurring"];
    for (name, down, across) in [
        ("gaussian 1.3", Filter::gaussian(1.3), Filter::gaussian(1.3)),
        ("gaussian 6", Filter::gaussian(6.0), Filter::gaussian(6.0)),
        ("streak 1.5", Filter::identity(), Filter::streak(1.5)),
        ("x", Filter::gaussian(0.0), Filter::streak(0.0)),
    ] {
        assert_close(&Blur::new(5, 19, down, across).times(&numbers(&stored["x"])), &numbers(&stored[name]), 1e-12);
    }
}

#[test]
fn scans_match_rays_clipped_to_each_pixel() {
    for stored in reference()["scans"].as_array().unwrap() {
        let [side, angles, arc] = ["side", "angles", "arc"].map(|name| stored[name].as_f64().unwrap());
        let matrix = Matrix::from(Scan { side: side as usize, angles: angles as usize, arc }.matrix());
        assert_close(&matrix.times(&numbers(&stored["x"])), &numbers(&stored["sinogram"]), 1e-11);
    }
}

#[test]
fn the_head_matches_that_of_scikit_image() {
    let head = picture::shrunk(&phantom::shepp_logan(200), 20);
    assert_close(head.values(), &numbers(&reference()["shepp_logan"]), 0.04);
}

#[test]
fn the_camera_is_that_of_scikit_image() {
    let camera = FileStore::default().picture("builtin:camera.png").unwrap();
    assert_eq!((camera.rows(), camera.cols()), (512, 512));
    assert_close(picture::shrunk(&camera, 8).values(), &numbers(&reference()["camera"]), 1e-12);
}

#[test]
fn a_disc_is_cut_from_the_middle_of_a_picture() {
    let columns = Dense::new(4, 8, (0..32).map(|pixel| f64::from(pixel % 8) / 10.0).collect());
    let disc = picture::disc(&columns, 4);
    assert_close(disc.row(0), &[0.0, 0.3, 0.4, 0.0], 1e-15);
    assert_close(disc.row(1), &[0.2, 0.3, 0.4, 0.5], 1e-15);
}

/// ⟨Ax, y⟩ − ⟨x, Aᵀy⟩ for random x and y.
fn adjoint_gap(operator: &impl Operator, random: &mut Random) -> f64 {
    let (x, y) = (random.normals(operator.cols()), random.normals(operator.rows()));
    let mut back = vec![0.0; x.len()];
    operator.apply_adjoint(&y, &mut back);
    dot(&operator.times(&x), &y) - dot(&x, &back)
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn a_blur_passes_the_adjoint_test(height in 1..24usize, width in 1..40usize, sigma in 0.0..6.0, reach in 0.0..9.0, seed: u64) {
        let (blur, mut random) = (Blur::new(height, width, Filter::gaussian(sigma), Filter::streak(reach)), Random::new(seed));
        prop_assert!(adjoint_gap(&blur, &mut random).abs() < 1e-11);

        let (x, from) = (random.normals(height * width), random.index(height));
        let mut rows = vec![0.0; (height - from) * width];
        blur.gram().apply_rows(from..height, &x, &mut rows);
        assert_close(&rows, &blur.times(&blur.times(&x))[from * width..], 1e-12);
    }

    #[test]
    fn a_scan_passes_the_adjoint_test(side in 4..40usize, angles in 1..13usize, arc in 1.0..=180.0, seed: u64) {
        let scan = Scan { side, angles, arc };
        let matrix = Matrix::from(scan.matrix());
        prop_assert!(adjoint_gap(&matrix, &mut Random::new(seed)).abs() < 1e-10);
        prop_assert!(matrix.entries() as u64 <= scan.entries());
        let chords = matrix.times(&vec![1.0; side * side]);
        prop_assert!(chords.iter().all(|&chord| chord > 0.41 * side as f64), "a ray only clips the picture");
    }

    #[test]
    fn shrinking_keeps_the_mean_and_the_shape(rows in 1..50usize, cols in 1..50usize, side in 4..60usize, seed: u64) {
        let mut random = Random::new(seed);
        let large = Dense::new(rows, cols, (0..rows * cols).map(|_| random.uniform(0.0, 1.0)).collect());
        let small = picture::shrunk(&large, side);
        let mean = |picture: &Dense| picture.values().iter().sum::<f64>() / picture.values().len() as f64;
        prop_assert!((mean(&small) - mean(&large)).abs() < 1e-12);
        prop_assert_eq!(small.rows().max(small.cols()), side.min(rows.max(cols)));
        prop_assert!((small.rows() * cols).abs_diff(small.cols() * rows) <= rows.max(cols));
    }
}
