%token IF ELSE N
%nonassoc '<'
%left '+'
%expect 1
%%
s: IF e s | IF e s ELSE s | ';' ;
e: e '<' e | e '+' e | N;
