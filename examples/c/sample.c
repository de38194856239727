typedef struct node { int key; struct node *left, *right; } node;
typedef int (*visitor)(const node *, void *);

static int walk(const node *tree, visitor visit, void *context) {
    if (!tree)
        return 0;
    int stop = walk(tree->left, visit, context);
    return stop ? stop : visit(tree, context) || walk(tree->right, visit, context);
}

static int add(const node *node, void *sum) {
    *(long *)sum += node->key * (long)sizeof(char);
    return 0;
}

int main(void) {
    node *leaf = &(node){ .key = 2 }, root = { 1, leaf };
    long sum = 0;
    for (int round = 0; round < 3; round++)
        walk(&root, add, &sum);
    return sum != 9;
}
