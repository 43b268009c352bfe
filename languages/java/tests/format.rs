//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise_java::CompilationUnit;
use bindwise_support::printer;

const SOURCE: &str = r#"package a.b;

class A<T>{/** Doc. */
@Override int f(List<List<T>>x,int[]y){for(T t:x)if(t==null){g(- -1);}else if(y[0]>1)return(int)2;}}"#;

const FORMATTED: &str = r#"package a.b;

class A<T> { /** Doc. */
    @Override
    int f(List<List<T>> x, int[] y) {
        for (T t : x)
            if (t == null) {
                g(- -1);
            } else if (y[0] > 1)
                return (int) 2;
    }
}
"#;

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(CompilationUnit::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(CompilationUnit).check(SOURCE, 40).unwrap();
}

#[test]
fn random_sentences_print_and_format() {
    printer!(CompilationUnit).check_random_sentences::<CompilationUnit>();
}
