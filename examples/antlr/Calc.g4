// A calculator with variables.
grammar Calc;

program : statement* EOF ;

statement
    : 'let' NAME '=' expr ';'  # Let
    | expr ';'                 # Print
    ;

// An earlier alternative binds tighter.
expr
    : <assoc=right> left=expr op='^' right=expr  # Binary
    | '-' expr                                   # Negate
    | left=expr op=('*' | '/') right=expr        # Binary
    | left=expr op=('+' | '-') right=expr        # Binary
    | '(' expr ')'                               # Group
    | NUMBER                                     # Number
    | NAME                                       # Variable
    ;

NUMBER  : DIGIT+ ('.' DIGIT+)? ;
NAME    : [\p{L}_] [\p{L}\p{Nd}_]* ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ; // Comments nest.
SPACE   : [ \t\r\n]+ -> skip ;

fragment DIGIT : [0-9] ;
