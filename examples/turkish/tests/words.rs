//! Forms whose spelling is beyond doubt, in both directions.

use lr_runtime::Word;
use turkish::{LEXICON, features, types};

fn derivation(word: &Word) -> String {
    let rules = word.rules().into_iter().map(|rule| format!(" {rule}"));
    word.entry().stem().to_owned() + &String::from_iter(rules)
}

fn analyses(form: &str) -> Vec<String> {
    let words = LEXICON.lookup(form).flat_map(|entry| entry.words());
    words.map(|word| derivation(&word)).collect()
}

const FORMS: &str = "
evlerimizden: ev plural our ablative
kitabı: kitap accusative
kitapta: kitap locative
kitaplarımda: kitap plural my locative
çocuğun: çocuk genitive
ağaca: ağaç dative
topu: top accusative
sepeti: sepet accusative
gözlerinde: göz their n locative
arabasını: araba its n accusative
arabasıyla: araba its instrumental
köprüye: köprü dative
kedinin: kedi genitive
okulunuzdan: okul your-pl ablative
saatlerde: saat plural locative
saatinden: saat its n ablative
rengi: renk its
geldim: gel past k-1sg
yaptık: yap past k-1pl
gelmiyorum: gel negative progressive z-1sg
söylüyorsunuz: söyle progressive z-2pl
başlıyorlar: başla progressive 3pl
okuyacağım: oku future z-1sg
yazılmamış: yaz passive negative evidential 3sg
yaptırıldı: yap causative passive past 3sg
beklettiniz: bekle causative past k-2pl
alındı: al passive past 3sg
okunsa: oku passive conditional 3sg
gidiyoruz: git progressive z-1pl
yiyeceksin: ye future z-2sg
yiyor: ye progressive 3sg";

#[test]
fn forms_are_generated_and_analysed() {
    for (form, wanted) in FORMS
        .lines()
        .filter_map(|line| line.trim().split_once(": "))
    {
        assert!(
            analyses(form).iter().any(|found| found == wanted),
            "{form}: {:?}",
            analyses(form)
        );
        let stem = wanted.split(' ').next().unwrap();
        let words = LEXICON
            .entries_with_stem(stem)
            .flat_map(|entry| entry.words());
        let made = Vec::from_iter(
            words
                .filter(|word| derivation(word) == wanted)
                .map(|word| word.form().to_owned()),
        );
        assert_eq!(made, [form]);
    }
}

#[test]
fn misspellings_and_bound_stems_are_no_words() {
    for form in [
        "evlar",
        "kitapı",
        "kitapda",
        "tobu",
        "saatlar",
        "saatı",
        "renki",
        "evlerleri",
        "arabasıda",
        "arabasın",
        "gelme",
        "gitiyor",
        "bekleyor",
        "geldiz",
    ] {
        assert_eq!(analyses(form), [""; 0], "{form}");
    }
}

#[test]
fn an_ambiguous_form_has_all_its_analyses() {
    let mut found = analyses("evleri");
    found.sort();
    assert_eq!(
        found,
        [
            "ev plural accusative",
            "ev plural its",
            "ev plural their-pl",
            "ev their"
        ]
    );
}

#[test]
fn a_meaning_is_inflected() {
    let wanted = LEXICON
        .top()
        .with(&[features::CASE], types::DAT)
        .and_then(|wanted| wanted.with(&[features::POSSESSOR], types::NONE))
        .unwrap();
    let words = LEXICON
        .entries_with_key("book")
        .flat_map(|entry| entry.words().matching(&wanted));
    assert_eq!(
        Vec::from_iter(words.map(|word| word.form().to_owned())),
        ["kitaba", "kitaplara"]
    );
}
