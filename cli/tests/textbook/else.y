%token IF ELSE GO
%%
s : IF s | IF s ELSE s | GO ;
