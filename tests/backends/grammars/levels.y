%token N IS
%nonassoc '=' IS
%left '+'
%%
e : e '=' e | e IS N | e '+' e | N ;
