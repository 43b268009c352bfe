// Just past each stated limit.

bindwise::grammar! {
    token N = "n";

    pub Wide = (N N N N N N N N N N N N N);
    Deep =
        (((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((
        N
        )))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))));
    Long =
        N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N
        N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N
        N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N
        N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N
        N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N N
        N;
    token Inner = (((((((((((((((((((((((((((((((((((((((("i"))))))))))))))))))))))))))))))))))))))));
    token Outer = ((((((((((((((((((((((((((((((Inner))))))))))))))))))))))))))))));
}

fn main() {}
