//! The four rules of full β-reduction, as `:help`, traces and trees show them.
//!
//! Beta does the work. The three congruences let it happen anywhere in a term, so a step is a chain of
//! congruences that ends in Beta.

crate::proof::rules! {
    title "pure λ-calculus";

    BETA = "Beta", for "the redex that the strategy picks" {
        ________________________
        "(λx. e1) e2 → e1[e2/x]"
    }

    APP_LEFT = "Cong-App-L", for "an application whose function holds that redex" {
        "e1 → e1'"
        ________________
        "e1 e2 → e1' e2"
    }

    APP_RIGHT = "Cong-App-R", for "an application whose argument holds that redex" {
        "e2 → e2'"
        ________________
        "e1 e2 → e1 e2'"
    }

    LAMBDA = "Cong-Lam", for "a function whose body holds that redex" {
        "e → e'"
        ________________
        "λx. e → λx. e'"
    }
}
