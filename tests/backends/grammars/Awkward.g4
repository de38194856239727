// Names that Rust, or generated code, has a use for.
grammar Awkward;

topLevel : option* EOF ;

option : type=NAME '=' self=result (',' node+=result)* eol ;

result
    : <assoc=right> result '^' result  # box
    | NAME                             # Some
    | NAME '(' vec? ')'                # Ok
    ;

vec : result (',' vec)? ;

eol : ';' | EOF ;

NAME  : [a-z\p{InGreek}]+ ;
SPACE : ' ' -> skip ;
